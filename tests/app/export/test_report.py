"""The report is read back as a client and a checker would read it."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PySide6.QtGui import QColor, QImage

from statics import Model, ModelError, Note, PointLoad, SolverError, Underlay, load
from statics.design.alternatives import with_new_design
from statics.masonry.limits import Limits
from statics.results.assessing import assess
from statics.results.collapse import CollapseAssessment
from tests.app.pdf import bookmarks_of, pages_of
from tests.models import arch, block, buttressed, model, on_piers, pier, rectangle, truss
from thrustline.base.examples import example
from thrustline.export.report import write_report


@pytest.fixture
def reported(qapp, tmp_path):
    """Writes a model's report, and gives the text of its pages."""

    def write(made):
        write_report(assess(made), tmp_path / "report.pdf")
        return pages_of(tmp_path / "report.pdf")

    return write


def between(pages, first, last):
    text = " ".join(pages[1:])
    return text[text.index(first) : text.rindex(last)]


def underlay(path):
    return Underlay(file=str(path), corners=rectangle(-3, -1, 11, 11), opacity=1.0)


def fail(*_):
    raise SolverError("it gave up")


def test_the_first_page_is_for_the_client_and_every_page_is_numbered(reported):
    pages = reported(replace(on_piers(), project="St Mary", author="A. Mason", date="2026-03-01"))
    wanted = "Stands.", "west", "east", "Doubts", "What governs", "St Mary", "A. Mason", "Signature"
    assert [words for words in wanted if words not in pages[0]] == []
    for number, page in enumerate(pages, start=1):
        assert page.endswith(f"2026-03-01 {number} of {len(pages)}")


def test_the_chapters_come_in_order_and_each_bookmark_leads_to_its_heading(reported, tmp_path):
    made = with_new_design(example("22-cracked-arch.toml"))
    pages = reported(replace(made, underlay=underlay(tmp_path / "gone.png")))
    first, *others = bookmarks_of(tmp_path / "report.pdf")
    assert first == ("Summary", 0, 0)
    chapters = [title for title, depth, _ in others if depth == 0]
    opening = ["The traced picture", "Observed cracks", "Mechanism of collapse", "Alternatives"]
    assert chapters[:4] == opening
    assert "The 3 cracks fit" in pages[0]
    assert chapters[-1] == "Appendix"
    assert all(title in pages[page] for title, _, page in others)
    assert "“gone.png” cannot be shown: there is no such file." in pages[1]


def test_the_picture_lies_under_the_section(reported, tmp_path):
    picture = QImage(40, 40, QImage.Format.Format_RGB32)
    picture.fill(QColor(0, 255, 0))
    picture.save(str(tmp_path / "plate.png"))
    reported(replace(on_piers(), underlay=underlay(tmp_path / "plate.png")))
    with pypdfium2.PdfDocument(tmp_path / "report.pdf") as document:
        red, green, _ = document[1].render(rev_byteorder=True).to_numpy()[..., :3].T.astype(int)
    assert np.mean((green > 250) & (red < 5)) > 0.1
    # Through the stone it is paler.
    assert np.mean((green > 220) & (red > 70) & (red < 120)) > 0.01


def test_the_first_page_counts_what_it_cannot_hold_and_says_where_that_is(reported):
    # Every pier but the lowest stands on ground that is only assumed: 33 doubts.
    piers = [pier(f"p{i}", 2 * i, 0.2 * i, 2 * i + 1, 9, courses=1) for i in range(34)]
    note = Note(at=(0, 0), text="a\n" * 499)
    pages = reported(Model(title="Long " * 190, project="w" * 900, parts=piers, notes=[note]))
    more, page = map(int, re.search(r"And (\d+) more: .*? page (\d+)", pages[0]).groups())
    assert pages[0].count("fixed ground is assumed") + more == 33
    assert "Verdict and doubts in full" in pages[page - 1]
    assert "Stands if" in pages[0]
    assert "Stands." not in pages[0]
    inputs = int(re.search(r"4 more parts\. See page (\d+)", pages[0])[1])
    assert "Inputs" in pages[inputs - 1]
    assert pages[1].startswith("Mechanism of collapse")


@pytest.mark.parametrize(
    "made", [model(thickness=0.2), model(PointLoad(at=(2, 4.2), force=(0, -900), case="live"))]
)
def test_a_model_that_falls_is_given_no_margin(reported, made):
    first, second, *_ = reported(made)
    assert "Does not stand." in first
    assert not re.search("Stands|Margin|Collapse|None was found", first)
    assert "No figure here is a margin of safety." in second


def test_frames_alone_have_a_first_page_and_no_chapter_on_masonry(reported):
    pages = reported(Model(parts=[truss("Fink")]))
    assert "Stands." in pages[0]
    assert "not checked for stress" in pages[0]
    assert "10.00 m" in between(pages, "Inputs", "Loads")
    assert "Mechanism of collapse" not in " ".join(pages)


def test_parts_are_dimensioned_twins_once_and_coordinates_are_in_the_appendix(reported):
    pages = reported(on_piers(width=2.25))
    inputs = between(pages, "Inputs", "The masonry weighs")
    assert inputs.count("2.25 m") == 1
    assert "Mirrored as “east”" in inputs
    assert "12.50 m" in inputs
    assert "(10.25, 5)" not in inputs
    assert "(10.25, 5)" in between(pages, "Appendix", "Stones")


def test_a_mirror_image_of_another_stone_is_no_twin(reported):
    vault, west, east = on_piers(width=2.25).parts
    pages = reported(Model(parts=[vault, west, replace(east, unit_weight=23.0)]))
    assert between(pages, "Inputs", "The masonry weighs").count("2.25 m") == 2


def test_a_wall_of_blocks_is_listed_in_the_appendix(reported):
    pages = reported(Model(parts=[block(f"b{i}", i, 0, i + 1, 1) for i in range(13)]))
    assert "The 13 single blocks are given in the appendix" in " ".join(pages)
    assert between(pages, "Appendix", "Stones").count("unit weight 20") == 13


def test_an_alternative_that_falls_says_so(reported):
    made = replace(with_new_design(model(thickness=0.2)), parts=[arch()])
    table = between(reported(made), "Alternatives", "Verdict and doubts")
    assert "Design 1 Does not stand." in table
    assert "Design 2 (this report) Stands." in table


def test_a_failure_at_collapse_is_told_and_leaves_the_verdict(reported, monkeypatch):
    monkeypatch.setattr(CollapseAssessment, "growth", fail)
    first, second, *_ = reported(model())
    assert "Stands." in first
    assert "The load at collapse could not be worked out." in first
    assert "it gave up" in second


def test_with_no_verdict_there_is_no_report(reported, monkeypatch, tmp_path):
    with pytest.raises(ModelError):
        reported(Model(parts=[]))
    monkeypatch.setattr(Limits, "stands", property(fail))
    with pytest.raises(SolverError):
        reported(model())
    assert not (tmp_path / "report.pdf").exists()


def test_a_check_that_fails_is_on_the_first_page_though_the_model_stands(reported):
    thin_walled = load(Path(__file__).parents[2] / "promises" / "ef9b7a4" / "tied-arch.toml")
    first = reported(thin_walled)[0]
    assert "Stands." in first
    assert "fails this check" in first
    assert "wedge split" in first


def test_the_tied_arch_of_the_gallery_passes_every_check(reported):
    assert "fails this check" not in reported(example("14-tied-arch.toml"))[0]


def test_the_client_is_told_the_design_and_what_the_usual_friction_would_cost(reported, tmp_path):
    made = with_new_design(replace(buttressed(), author="Zoë Mason"))
    pages = reported(made)
    assert "Design Design 2" in pages[0]
    caution = assess(made).friction_caution
    assert pages[0].count(caution) == 2
    assert f"“Design 1”: {caution}" in between(pages, "Alternatives", "Verdict and doubts")
    assert "Title block Design Design 2 Author Zoë Mason" in " ".join(pages)
    with pypdfium2.PdfDocument(tmp_path / "report.pdf") as document:
        assert document.get_metadata_value("Author") == "Zoë Mason"


def test_the_inputs_give_the_height_of_a_springing_and_the_width_of_a_top(reported):
    ring, west, east = on_piers().parts
    battered = replace(east, outline=[(8, 0), (11, 0), (9.75, 5), (8, 5)])
    pages = reported(Model(parts=[ring, west, battered]))
    assert "5.00 m" in between(pages, "Faces of two", "Kind arch")
    assert "1.75 m" in between(pages, "Faces of two", "The masonry weighs")
