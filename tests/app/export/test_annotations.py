"""Notes, dimensions and the title block reach every export, letter for letter."""

from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import pytest
from PySide6.QtGui import QImage

import statics
from statics import Dimension, Note
from statics.results.assessing import assess
from statics.views.diagrams.sheet_choice import sheet_of
from tests.app.pdf import pages_of, text_of
from tests.models import on_piers
from thrustline.cli import main
from thrustline.export.files import export
from thrustline.export.report import write_handout, write_report

LINES = r"%%d \P {x}", "<b> &amp; =1+1"
BLOCK = {"project": "<i>Nave</i> &lt;", "author": r"{\LMason}", "date": "2026-03-01"}
ADDED = {
    "notes": [Note(at=(4, 9.5), text="\n".join(LINES))],
    "dimensions": [Dimension(between=((1, 1), (4, 5)))],
}
MADE = replace(on_piers(), **BLOCK, **ADDED)
WANTED = *LINES, *BLOCK.values(), "5.00 m"

pytestmark = pytest.mark.usefixtures("qapp")


def exported(made, path):
    export(sheet_of(made, None), path)
    return path


def missing_from(text):
    return [words for words in WANTED if words not in text]


def test_they_are_text_on_a_sheet(tmp_path):
    assert missing_from(text_of(exported(MADE, tmp_path / "a.pdf"))) == []
    root = ElementTree.parse(exported(MADE, tmp_path / "a.svg")).getroot()
    assert missing_from("".join(root.itertext())) == []
    assert "Author" not in text_of(exported(on_piers(), tmp_path / "b.pdf"))


def test_they_are_text_in_the_report_and_the_handout(tmp_path):
    write_report(assess(MADE), tmp_path / "a.pdf")
    write_handout(sheet_of(MADE, None), tmp_path / "b.pdf")
    assert missing_from(pages_of(tmp_path / "a.pdf")[0]) == []
    assert missing_from(pages_of(tmp_path / "b.pdf")[0]) == []


@pytest.mark.parametrize("key", ["project", "notes", "dimensions"])
def test_each_shows_in_a_png(tmp_path, key):
    bare = exported(on_piers(), tmp_path / "a.png")
    added = exported(replace(on_piers(), **{key: getattr(MADE, key)}), tmp_path / "b.png")
    assert QImage(str(added)) != QImage(str(bare))


def test_they_have_their_own_layers_in_a_dxf(tmp_path):
    document = ezdxf.readfile(exported(MADE, tmp_path / "a.dxf"))
    assert not document.audit().has_errors

    def texts(layer):
        found = document.modelspace().query(f"TEXT[layer=='{layer}']")
        return [each.dxf.text for each in sorted(found, key=lambda each: -each.dxf.insert.y)]

    # In a TEXT, "%%%" is one per cent sign, and braces and "\P" are no codes.
    assert texts("NOTES") == [r"%%%%%%d \P {x}", LINES[1]]
    assert texts("DIMENSIONS") == ["5.00 m"]
    assert texts("TITLE_BLOCK") == [f"{key.title()}: {text}" for key, text in BLOCK.items()]
    [leader] = document.modelspace().query("LWPOLYLINE[layer=='NOTES']")
    assert leader[0][:2] == pytest.approx((4, 9.5))


def test_they_change_nothing_that_is_imported_from_the_dxf(tmp_path):
    def imported(made, stem):
        drawing = exported(made, tmp_path / f"{stem}.dxf")
        assert main(["import", str(drawing), str(tmp_path / f"{stem}.toml")]) == 0
        found = statics.load(tmp_path / f"{stem}.toml")
        return found.parts, found.supports

    parts, supports = imported(MADE, "a")
    assert len(parts) == 20 + 4 + 4
    assert (parts, supports) == imported(on_piers(), "b")
