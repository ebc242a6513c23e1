"""Every example that ships works from end to end."""

import pytest

from thrustline.base import examples
from thrustline.export.files import FORMATS, export


@pytest.mark.parametrize("name", examples.names())
def test_every_example_opens_stands_and_exports(qtbot, opened, tmp_path, name):
    hand = opened(examples.example(name))
    document = hand.document
    qtbot.waitUntil(
        lambda: not document.plate.waiting and document.study_runner.progress is None,
        timeout=30_000,
    )
    assert document.plate.words.stands
    assert not document.plate.assessment.warnings
    assert hand.layers("stone") or hand.layers("tension") or hand.layers("cut face")
    for ending in FORMATS.keys() - {".png"}:
        export(document.sheet, tmp_path / f"a{ending}")
        assert (tmp_path / f"a{ending}").stat().st_size > 200


def test_no_two_shipped_files_share_a_title():
    """The title is how a model that has no file finds its text again."""
    entries = [entry for group in examples.groups().values() for entry in group]
    assert len({examples.title(entry.name, entry.folder) for entry in entries}) == len(entries)
