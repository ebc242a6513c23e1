"""The warnings and the exports hold the verdict back in a construction, as the bar does."""

from PySide6.QtCore import Qt

from statics import PointLoad
from statics.formats.dxf_writer import as_dxf
from tests.models import model
from thrustline.export.sheet import Layout, Page


def test_notices_and_exports_wait_for_the_last_step(opened):
    hand = opened(model(PointLoad(at=(4, 7), force=(0, -1))))
    notice = hand.window.notices.banner.text
    assert notice.isVisible()
    hand.key(Qt.Key.Key_S)
    assert not notice.isVisible()
    sheet = hand.document.sheet
    page = Page(sheet, Layout())
    assert (page.words.stands, page._warnings) == (None, ())
    assert b"Stands" not in as_dxf(sheet, sheet.all_details())
    hand.window.narration.go(1000)
    assert notice.isVisible()
