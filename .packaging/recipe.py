"""Tells PyInstaller what the program is made of, and what form it takes on each system."""

import sys
from importlib import metadata
from pathlib import Path

import contents
import icons
import linux
import qt_parts
from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE

HERE = Path(__file__).parent


def build(work: Path) -> None:
    """Build a folder. One packed file would have to unpack itself at every start."""
    analysis = Analysis(
        [str(HERE / "launch.py")],
        hiddenimports=contents.modules(),
        datas=contents.data(),
        excludes=[*contents.UNUSED_MODULES, *qt_parts.UNUSED_MODULES],
    )
    files = qt_parts.without_unused([*analysis.binaries, *analysis.datas])
    if sys.platform == "win32":
        _for_windows(analysis, files, icons.ico(work))
    elif sys.platform == "darwin":
        _for_macos(analysis, files, icons.icns(work))
    else:
        _for_linux(analysis, files)


def _executable(analysis: Analysis, name: str, *, console: bool, icon: Path | None = None) -> EXE:
    return EXE(
        PYZ(analysis.pure),
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=str(icon) if icon else None,
    )


def _for_windows(analysis: Analysis, files: list[contents.Entry], icon: Path) -> None:
    # A windowed program cannot print on Windows, so the commands get one of their own.
    window = _executable(analysis, "thrustline", console=False, icon=icon)
    commands = _executable(analysis, "thrustline-cli", console=True, icon=icon)
    COLLECT(window, commands, files, name="thrustline")


def _for_macos(analysis: Analysis, files: list[contents.Entry], icon: Path) -> None:
    BUNDLE(
        COLLECT(_executable(analysis, "thrustline", console=False), files, name="thrustline"),
        name="Thrustline.app",
        icon=str(icon),
        version=metadata.version(contents.PROJECT),
    )


def _for_linux(analysis: Analysis, files: list[contents.Entry]) -> None:
    program = _executable(analysis, "thrustline", console=True)
    folder = COLLECT(program, files, linux.libraries(files), linux.fonts(), name="thrustline")
    linux.add_desktop_entry(Path(folder.name))
