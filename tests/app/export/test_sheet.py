"""What a sheet says of a model that has several designs, and of one that carries nothing."""

from dataclasses import replace

from statics import Model
from statics.changes.records import Address
from statics.design.alternatives import with_new_design
from statics.editing.copying import duplicated
from statics.views.diagrams.sheet_choice import sheet_of
from tests.app.pdf import text_of
from tests.models import pier
from thrustline.base.examples import example
from thrustline.base.theme import PRINT
from thrustline.export.files import export
from thrustline.export.sheet import Layout, Page
from thrustline.painting.annotations import Annotations


def test_a_sheet_names_its_design_and_its_ghost_and_holds_all_of_that(qapp, tmp_path):
    broad = with_new_design(Model(parts=[pier("p", -14, 0, 2, 12)]))
    sheet = sheet_of(replace(broad, parts=[pier("p", 0, 0, 2, 8)]), None)
    _, frame = Page(sheet, Layout()).diagrams[0]
    assert frame.holds((-14, 0, 2, 12))
    export(sheet, tmp_path / "sheet.pdf")
    text = text_of(tmp_path / "sheet.pdf")
    assert "Design Design 2" in text
    assert "Ghost" in text
    assert "Design 1" in text


def test_a_diagram_with_no_forces_has_no_scale_bar(qapp):
    model, _ = duplicated(example("09-stepped-buttress.toml"), [Address("parts")])
    for focus, count in (("buttress", 1), ("buttress 2", 0)):
        forces, frame = Page(sheet_of(model, focus), Layout()).diagrams[1]
        assert len(Annotations.of(forces, frame, PRINT).bars) == count
