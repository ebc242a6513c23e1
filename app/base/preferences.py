"""What is remembered from one start to the next. A damaged setting counts as none."""

from dataclasses import replace

from PySide6.QtCore import QByteArray, QSettings

from statics import Model
from statics.base.units import SYSTEMS

THEMES = {"system": "As the System", "light": "Light", "dark": "Dark"}


def keep(key: str, value: object) -> None:
    QSettings().setValue(key, value)


def kept_text(key: str) -> str:
    return str(QSettings().value(key, ""))


def kept_state(key: str) -> QByteArray:
    value = QSettings().value(key)
    return value if isinstance(value, QByteArray) else QByteArray()


def theme() -> str:
    """The key in THEMES of the theme that was chosen."""
    return name if (name := kept_text("theme")) in THEMES else "system"


def in_own_units(model: Model) -> Model:
    """The model in the units that the user last chose. A lesson keeps those of its text."""
    units = kept_text("units")
    if units not in SYSTEMS or model.lesson is not None:
        return model
    return replace(model, view=replace(model.view, units=units))
