"""Remakes the manual's screenshots, figures and validation tables. Run: python -m tests.manual"""

import argparse
import os
import re
import sys
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

from tests.manual.figures import draw_figures
from tests.manual.pictures import PICTURES
from tests.validation.rows import TABLES

ROOT = Path(__file__).parents[2]


def table(name: str) -> str:
    """One validation table, as Markdown."""
    source = "Calculated" if name == "ties and backing" else "Published"
    lines = [f"| Case | {source} | Ours | Difference | Note |", "|---|--:|--:|--:|---|"]
    for case, (printed, ours, note) in TABLES[name].items():
        published = float(printed.replace(",", ""))
        decimals = len(printed.partition(".")[2])
        if abs(published) < 1000:
            decimals += 1  # one more than the source, to show its rounding
        percent = round(100 * (ours / published - 1), 2)
        difference = f"{percent:+.2f}" if percent else "0.00"
        figures = f"{printed} | {ours:,.{decimals}f} | {difference} %"
        lines.append(f"| {case} | {figures.replace('-', '−')} | {note} |")
    return "\n".join(lines)


def write_tables() -> None:
    """Replace each marked table in validation.md with what the tests have just found."""
    page = ROOT / "docs" / "validation.md"
    text = re.sub(
        r"(<!-- table: (.*?) -->\n).*?(<!-- end -->)",
        lambda found: f"{found[1]}\n{table(found[2])}\n\n{found[3]}",
        page.read_text("utf-8"),
        flags=re.DOTALL,
    )
    page.write_text(text, "utf-8")


def save_pictures(pictures: dict[str, QImage]) -> None:
    for name, picture in pictures.items():
        path = ROOT / "docs" / "pictures" / f"{name}.png"
        if not picture.save(str(path)):
            raise OSError(f"{path} could not be written.")


def main() -> int:
    """Remake what is asked for. No table or screenshot is written unless its tests pass."""
    parser = argparse.ArgumentParser(prog="python -m tests.manual")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--tables", action="store_true", help="remake only the validation tables")
    only.add_argument("--figures", action="store_true", help="remake only the theory's figures")
    arguments = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

    if not arguments.figures:
        PICTURES.wanted = not arguments.tables
        tests = ["validation"]
        if PICTURES.wanted:
            tests += ["app/test_tutorials.py", "app/tools/test_joints.py"]
        if failed := pytest.main([str(ROOT / "tests" / x) for x in tests]):
            return failed
        save_pictures(PICTURES)
        write_tables()
    if not arguments.tables:
        save_pictures(draw_figures())
    return 0


if __name__ == "__main__":
    sys.exit(main())
