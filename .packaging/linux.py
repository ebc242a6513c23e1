"""What the program brings on Linux alone: system libraries, fonts and a desktop entry."""

import re
import shutil
from pathlib import Path

import icons
from contents import Entry
from PyInstaller.depend.bindepend import get_imports

from thrustline.base.preflight import install_command

FILES = Path(__file__).parent / "linux_files"
# These belong to glibc, which must be the one that the system's own loader came with.
GLIBC = re.compile(r"(ld-linux.*|linux-vdso|lib(c|dl|m|mvec|pthread|resolv|rt|util))\.so")
FONT_FOLDER = Path("/usr/share/fonts")
FONTS = [
    "DejaVuSans.ttf",
    "DejaVuSans-Bold.ttf",
    "DejaVuSansMono.ttf",
    "DejaVuSerif.ttf",
    "DejaVuSerif-Bold.ttf",
    "DejaVuSerif-BoldItalic.ttf",
    "DejaVuSerif-Italic.ttf",
]


def libraries(files: list[Entry]) -> list[Entry]:
    """The libraries that the files need, and that PyInstaller leaves to the system.

    It leaves libGL, libxcb and their like because a graphics driver must match them. This program
    loads no driver, but Qt does not start without them.
    """
    present = {Path(place).name for place, _, _ in files}
    wanted = {
        Path(name).name: found
        for _, source, kind in files
        if kind in ("BINARY", "EXTENSION")
        for name, found in get_imports(source)
        if Path(name).name not in present and not GLIBC.match(Path(name).name)
    }
    if missing := sorted(name for name, found in wanted.items() if found is None):
        raise SystemExit(
            f"The program must bring libraries that are missing here: {', '.join(missing)}.\n"
            f"Install them with:\n\n    {install_command(missing)}"
        )
    return [(name, found, "BINARY") for name, found in wanted.items()]


def fonts() -> list[Entry]:
    """The fonts for a system that has none, and the file that shows them to fontconfig."""
    found = {file.name: file for file in FONT_FOLDER.rglob("DejaVu*.ttf")}
    if missing := [name for name in FONTS if name not in found]:
        raise SystemExit(
            f"The program must bring fonts that are not in {FONT_FOLDER}: {', '.join(missing)}.\n"
            "On Debian and Ubuntu they are in fonts-dejavu-core and fonts-dejavu-extra."
        )
    files = [FILES / "fonts.conf", *(found[name] for name in FONTS)]
    return [(f"fonts/{file.name}", str(file), "DATA") for file in files]


def add_desktop_entry(folder: Path) -> None:
    """Put the entry, its icon and the script that installs them beside the program."""
    shutil.copy(FILES / "thrustline.desktop", folder)
    shutil.copy(FILES / "add-to-menu", folder)
    (folder / "thrustline.svg").write_bytes(icons.svg())
