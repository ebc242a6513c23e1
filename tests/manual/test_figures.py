"""The manual's figures can still be drawn, and it shows each of them."""

from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication

from tests.manual.figures import FIGURES

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_is_drawn_and_shown(qapp: QApplication, name: str) -> None:
    assert not FIGURES[name]().isNull()
    assert (DOCS / "pictures" / f"{name}.png").is_file()
    assert f"(pictures/{name}.png)" in "".join(x.read_text("utf-8") for x in DOCS.glob("*.md"))
