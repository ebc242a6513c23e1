"""Tells from a table's headings which columns hold the coordinates, and in what unit."""

import re
from typing import NamedTuple

from statics.base.errors import ModelError
from statics.base.units import SIZES

# The names of each coordinate. Where a table has two of a kind, the earlier name wins.
_EAST = ("easting", "eastings", "east", "rechtswert", "rechts", "ostwert", "ost", "x", "e")
_NORTH = ("northing", "northings", "north", "hochwert", "hoch", "nordwert", "nord", "y", "n")
_UP = (
    *("z", "elevation", "elev", "rl", "altitude", "alt", "height", "höhe", "hoehe", "h"),
    *("level", "lvl", "el", "ht", "hgt", "up"),
)
_ALONG = ("offset", "distance", "dist", "chainage", "station")
_ANGLES = ("latitude", "lat", "longitude", "lon")
_NAMES = {*_EAST, *_NORTH, *_UP, *_ALONG, *_ANGLES}
# These may stand beside a name. Any other word makes it something else, as in "target height".
_QUALIFIERS = {
    *("coord", "coords", "coordinate", "coordinates", "koordinate", "value", "wert", "axis"),
    *("pos", "position", "point", "local", "grid", "global", "in", "of", "above", "datum"),
    *("reduced", "ortho", "orthometric", "od", "aod", "ahd", "asl", "msl", "nn", "nhn", "ü"),
}
_METRES_IN = SIZES["m"] | {"km": 1000.0, "usft": 1200 / 3937}
_SYMBOLS = {
    "m": ("metre", "metres", "meter", "meters", "maod", "mod"),
    "cm": ("centimetre", "centimetres", "centimeter", "centimeters"),
    "mm": ("millimetre", "millimetres", "millimeter", "millimeters"),
    "ft": ("foot", "feet"),
    "in": ("inch", "inches"),
}
_SYMBOL_OF = {word: symbol for symbol, words in _SYMBOLS.items() for word in words}
_KNOWN_WORDS = {*_NAMES, *_QUALIFIERS, *_METRES_IN, *_SYMBOL_OF}
_WORD = re.compile(r"[^\W\d_]+")


class Column(NamedTuple):
    """A column whose heading names a coordinate."""

    place: int
    name: str
    unit: str | None


def coordinate_columns(headings: list[str]) -> list[Column]:
    """Return the columns of east, north and up; or of across and up; or none."""
    named: dict[str, Column] = {}
    for place, heading in enumerate(headings):
        if column := _column(place, heading):
            named.setdefault(column.name, column)

    def first_of(names: tuple[str, ...]) -> Column | None:
        return next((named[name] for name in names if name in named), None)

    east = first_of(_EAST)
    north = first_of(_NORTH)
    up = first_of(_UP)
    along = first_of(_ALONG)
    if first_of(_ANGLES) and not (east and north):
        raise ModelError("it gives latitude and longitude. Export eastings and northings instead.")
    has_own_axis = east.name == "x" if east else along is not None
    # Beside x and z, or an offset, a column N holds the points' numbers.
    if north and north.name == "n" and up and has_own_axis:
        north = None
    choices = [east, north, up], [east, up], [along, up], [north, up], [east, north], [along, north]
    for choice in choices:
        if all(choice):
            return [column for column in choice if column]
    return []


def unit_of(columns: list[Column]) -> float | None:
    """Return the metres in the columns' unit, if any of their headings gives it."""
    stated = [(column.name, column.unit) for column in columns if column.unit]
    if not stated:
        return None
    first_name, first_unit = stated[0]
    for name, unit in stated:
        if unit != first_unit:
            raise ModelError(
                f"{first_name} is in {first_unit} and {name} in {unit}. Give both in one unit."
            )
    return _METRES_IN[first_unit]


def _column(place: int, heading: str) -> Column | None:
    # Words are parted at capitals too, as in "PositionX", and "R.L." is one word.
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)
    spaced = re.sub(r"(?<=\b\w)\.(?=\w\b)", "", spaced).lower()
    words = [_SYMBOL_OF.get(word, word) for word in _WORD.findall(spaced)]
    names = [word for word in words if word in _NAMES]
    # Brackets may hold anything, such as the name of a grid.
    unbracketed = _WORD.findall(re.sub(r"\(.*?\)|\[.*?\]", " ", spaced))
    if not names or not _KNOWN_WORDS.issuperset(unbracketed):
        return None
    # The last is taken, since "in" is a word as well as a unit.
    units = [word for word in words if word in _METRES_IN]
    if units[-1:] == ["in"] and words[-1] != "in":
        units.pop()
    # In "X (northing)" the word says more than the letter.
    return Column(place, max(names, key=len), units[-1] if units else None)
