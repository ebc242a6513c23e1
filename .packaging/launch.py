"""The built program starts here, and then is the `thrustline` command."""

import locale
import os
import sys
from pathlib import Path

from PySide6.QtCore import QCoreApplication

from thrustline.cli import main


def spare_other_programs() -> None:
    """Keep the program's own libraries from a browser or an editor that it opens.

    The loader has read its path by now, and Qt is told of its plugins directly.
    """
    QCoreApplication.addLibraryPath(os.environ.pop("QT_PLUGIN_PATH"))
    for name in ("LD_LIBRARY_PATH", "QML2_IMPORT_PATH"):
        os.environ.pop(name, None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original


def offer_own_fonts() -> None:
    """Add the fonts that came with the program, if any did, to those of the system."""
    settings = Path(__file__).parent / "fonts" / "fonts.conf"
    if settings.exists():
        os.environ.setdefault("FONTCONFIG_FILE", str(settings))


def prefer_utf8() -> None:
    """Replace an unset locale as an installed Python does, since Qt complains of it."""
    if sys.platform == "linux" and locale.setlocale(locale.LC_CTYPE) == "C":
        os.environ["LC_CTYPE"] = "C.UTF-8"


if __name__ == "__main__":
    spare_other_programs()
    offer_own_fonts()
    prefer_utf8()
    sys.exit(main())
