"""Remakes the manual's pictures and validation tables. Run: python -m tests.manual [--tables]"""

import argparse
import re
import sys
from pathlib import Path

import pytest

from tests.manual.pictures import PICTURES
from tests.validation.rows import TABLES

ROOT = Path(__file__).parents[2]


def table(name):
    source = "Calculated" if name == "ties and backing" else "Published"
    lines = [f"| Case | {source} | Ours | Difference | Note |", "|---|--:|--:|--:|---|"]
    for case, (printed, ours, note) in TABLES[name].items():
        published = float(printed.replace(",", ""))
        decimals = len(printed.partition(".")[2]) + (abs(published) < 1000)
        off = round(100 * (ours / published - 1), 2) + 0.0
        figures = f"{printed} | {ours:,.{decimals}f} | {f'{off:+.2f}' if off else '0.00'} %"
        lines.append(f"| {case} | {figures.replace('-', '−')} | {note} |")
    return "\n".join(lines)


def main():
    """Nothing is written unless the tests behind it pass."""
    parser = argparse.ArgumentParser(prog="python -m tests.manual")
    parser.add_argument("--tables", action="store_true", help="leave the pictures as they are")
    PICTURES.wanted = not parser.parse_args().tables
    tests = ["validation"]
    if PICTURES.wanted:
        tests += ["app/test_tutorials.py", "app/tools/test_joints.py"]
    if failed := pytest.main([str(ROOT / "tests" / x) for x in tests]):
        return failed
    for name, picture in PICTURES.items():
        picture.save(str(ROOT / "docs" / "pictures" / f"{name}.png"))
    page = ROOT / "docs" / "validation.md"
    text = re.sub(
        r"(<!-- table: (.*?) -->\n).*?(<!-- end -->)",
        lambda found: f"{found[1]}\n{table(found[2])}\n\n{found[3]}",
        page.read_text("utf-8"),
        flags=re.DOTALL,
    )
    page.write_text(text, "utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
