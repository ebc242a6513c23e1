"""Builds the program that needs no Python, into `dist`.

Run it with any Python that Thrustline supports: python3 .packaging/build.py
"""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build" / "program"
DIST = ROOT / "dist"


def installed_python() -> Path:
    """Install the checkout in an environment of its own, and return that environment's Python.

    The program is then made of what the wheel holds, and of nothing else that a developer has.
    """
    environment = WORK / "environment"
    is_windows = os.name == "nt"
    python = environment / ("Scripts/python.exe" if is_windows else "bin/python")
    if not python.exists():
        venv.create(environment, with_pip=True, symlinks=not is_windows)
    # From here setuptools would put files into the wheel that the source no longer has.
    shutil.rmtree(ROOT / "build" / "lib", ignore_errors=True)
    install = ["install", "--quiet", "--no-compile", "--disable-pip-version-check", ".[program]"]
    subprocess.run([python, "-m", "pip", *install], cwd=ROOT, check=True)
    return python


def freeze(python: Path) -> None:
    options = ["--noconfirm", "--clean", "--log-level=WARN"]
    places = [f"--workpath={WORK}", f"--distpath={DIST}"]
    command = [str(python), "-m", "PyInstaller", *options, *places, str(HERE / "thrustline.spec")]
    # In the checkout, its own `statics` would be found before the installed one.
    subprocess.run(command, cwd=WORK, check=True)


def main() -> int:
    try:
        freeze(installed_python())
    except subprocess.CalledProcessError:
        print("The program was not built. The lines above say why.", file=sys.stderr)
        return 1
    print(f"The program is in {DIST}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
