"""Where the program keeps its own files, in the user's data folder."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths


def own_folder(name: str) -> Path:
    """The folder for one kind of file. It may not exist yet."""
    place = QStandardPaths.StandardLocation.AppLocalDataLocation
    return Path(QStandardPaths.writableLocation(place)) / name


def pasted_pictures() -> Path:
    """The folder where a pasted picture lies until its model is saved."""
    return own_folder("pasted")
