"""Checks that the built program asks the system for no library but glibc's and zlib.

Run it with the program's folder: python check_libraries.py FOLDER
"""

import re
import subprocess
import sys
from pathlib import Path

from user import require

GLIBC = re.compile(r"(ld-linux.*|lib(c|dl|m|mvec|pthread|resolv|rt|util))\.so")
# PyInstaller's starter loads this before it can point the loader at the program's own.
ZLIB = "libz.so.1"
UNUSED_QT = re.compile(r"Qt6?(Designer|EglFS|Network|Qml|Quick|Sql|Test)|libgtk")


def is_compiled(file: Path) -> bool:
    if file.is_symlink() or not file.is_file():
        return False
    with file.open("rb") as stream:
        return stream.read(4) == b"\x7fELF"


def from_the_system(file: Path, folder: Path) -> set[str]:
    """The libraries that the loader finds outside the folder for this file, or not at all."""
    environment = {"PATH": "/usr/bin:/bin"}
    if file.parent != folder:
        environment["LD_LIBRARY_PATH"] = str(folder / "_internal")
    listed = subprocess.run(["ldd", file], env=environment, capture_output=True, text=True).stdout
    return {
        name
        for name, place in re.findall(r"(\S+) => (.*)", listed)
        if not place.startswith(str(folder)) and not GLIBC.match(Path(name).name)
    }


def main(folder: Path) -> None:
    compiled = [file for file in folder.rglob("*") if is_compiled(file)]
    require(any(file.name == "libqxcb.so" for file in compiled), "The xcb plugin is missing.")
    for file in compiled:
        allowed = {ZLIB} if file.parent == folder else set()
        lacking = from_the_system(file, folder) - allowed
        require(not lacking, f"{file} needs the system's {', '.join(sorted(lacking))}.")
        require(not UNUSED_QT.search(file.name), f"{file} is not used, and should be left out.")
    print(f"Its {len(compiled)} compiled files need only glibc and zlib.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
