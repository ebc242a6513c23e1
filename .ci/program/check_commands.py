"""Runs each command of the built program, and checks what it writes.

Run it where Thrustline is installed too: python check_commands.py FOLDER
"""

import json
import math
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path

from pypdf import PdfReader
from user import User, require

import statics

# A smooth traced arch loads scipy's splines, which no other part does.
TRACED = """format = 1
[[part]]
kind = "traced"
name = "arch"
unit_weight = 20.0
intrados = [[0.0, 0.0], [1.0, 1.5], [3.0, 2.2], [5.0, 1.5], [6.0, 0.0]]
extrados = [[-0.8, 0.0], [0.5, 2.1], [3.0, 3.0], [5.5, 2.1], [6.8, 0.0]]
"""
# A file of each format holds these bytes near its start.
MARKS = {"pdf": b"%PDF", "svg": b"<svg", "png": b"PNG", "dxf": b"SECTION", "csv": b","}


def check_data(user: User) -> None:
    """It has the version, and every example, lesson, page and picture of the wheel."""
    require(metadata.version("thrustline") in user.run("--version"), "The version is wrong.")
    for file in metadata.files("thrustline") or []:
        if file.parts[0] in ("statics", "thrustline") and file.suffix not in (".py", ".pyc"):
            require((user.folder / "_internal" / file).is_file(), f"{file} is missing.")
    user.run("examples", "models")
    user.run("examples", "lessons", "--lessons")


def check_verdicts(user: User) -> None:
    """It judges every example, so that each solver is loaded, whichever they are."""
    (user.home / "models/traced.toml").write_text(TRACED)

    def judged(model: Path) -> object:
        return json.loads(user.run("check", str(model), "--json", statuses=(0, 1)))

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(judged, user.home.glob("models/*.toml")))
    sizing = "--part", "buttress", "--vary", "length", "--factor", "3", "--json"
    length = json.loads(user.run("size", "models/10-flyer.toml", *sizing))["value"]
    require(math.isfinite(length), "No size was found.")


def check_drawings(user: User) -> None:
    for ending, mark in MARKS.items():
        file = user.home / f"arch.{ending}"
        user.run("export", "models/01-round-arch.toml", file.name)
        require(mark in file.read_bytes()[:200], f"{file.name} is not of its format.")
    for ending in ("dxf", "svg"):
        user.run("import", f"arch.{ending}", f"{ending}.toml")
        require(statics.load(user.home / f"{ending}.toml").parts, f"The {ending} gave no parts.")


def check_report(user: User) -> None:
    """Its report gives, in real text, the safety factor that the installed engine finds."""
    user.run("report", "models/03-bridge.toml", "report.pdf")
    report = PdfReader(user.home / "report.pdf")
    model = statics.load(user.home / "models/03-bridge.toml")
    first_page = " ".join(report.pages[0].extract_text().split())
    for words in (model.title, "Stands", f"{statics.analyse(model).safety_factor:.2f}"):
        require(words in first_page, f"The report does not say “{words}”:\n{first_page}")
    require(len(report.pages) > 1 and report.outline, "The report lacks its chapters.")


def main(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as home:
        user = User(folder, Path(home))
        check_data(user)
        check_verdicts(user)
        check_drawings(user)
        check_report(user)
    print("Its commands work with no Python, and its report is right.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
