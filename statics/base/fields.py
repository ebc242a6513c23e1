"""Declared fields: the one description that the reader, the writer and the inspector work from."""

import dataclasses
import datetime
import difflib
import functools
import math
import numbers
import re
import unicodedata
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Sequence, ValuesView
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import shapely

from statics.base import units
from statics.base.errors import ModelError
from statics.base.geometry import Point

LARGEST = 1e9
MOST_CORNERS = 5000

Value = TypeVar("Value")


@functools.lru_cache(maxsize=1024)
def spelling(word: str) -> str:
    """The word without the differences that a typist does not mean."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", word).strip().lower())


def suggestion(word: str, valid: Iterable[str]) -> str:
    """A sentence that names the nearest valid word, then all of them if they are few."""
    words = list(valid)
    nearest = difflib.get_close_matches(spelling(word)[:40], words, n=1, cutoff=0.0)[0]
    choices = f"; the choices are {', '.join(words)}" if len(words) <= 30 else ""
    return f'The nearest is "{nearest}"{choices}.'


def shown(value: object) -> str:
    """A value as it would stand in the file, cut short for a message."""
    if isinstance(value, int) and abs(value) > 10**40:
        return "a number of over 40 digits"
    if isinstance(value, str):
        text = f'"{value}"'
    elif isinstance(value, bool):
        text = "true" if value else "false"
    else:
        text = str(value)
    text = "".join(letter if letter.isprintable() else "?" for letter in text[:61])
    return text if len(text) <= 60 else text[:59] + "…"


def _number(value: object) -> float:
    if isinstance(value, str):
        if re.fullmatch(r"\s*-?\d+,\d+\s*", value):
            mend = value.strip().replace(",", ".")
            raise ModelError(f"has a decimal comma. Write {mend}, with a point and no quotes.")
        raise ModelError(f"is the text {shown(value)}. Write a number without quotes or unit.")
    # The plain types come first, since the test for an abstract one is slow.
    if isinstance(value, bool) or not isinstance(value, (float, int, numbers.Real)):
        raise ModelError(f"is {shown(value)}. Write a number.")
    if not -LARGEST <= value <= LARGEST:  # type: ignore[operator]
        raise ModelError(f"is {shown(value)}. Write an ordinary number, within ±{LARGEST:,.0f}.")
    return float(value)


def _as_list(value: object) -> Sequence[Any] | None:
    """The items of a list, a tuple or an array; None for anything else."""
    value = value.tolist() if isinstance(value, np.ndarray) else value
    return value if isinstance(value, list | tuple) else None


def _pair(value: object) -> Point:
    items = _as_list(value)
    if items is None or len(items) != 2:
        comma = " Decimals take a point, not a comma." if items and len(items) > 2 else ""
        raise ModelError(f"is {shown(value)}. Write two numbers, such as [1.5, 0.0].{comma}")
    return _number(items[0]), _number(items[1])


@dataclass(frozen=True)
class Field:
    """The description of one field of a record: its label, help and unit, and what it accepts."""

    label: str
    help: str
    unit: str = ""
    # What it means to leave the field out, if it may be None.
    blank: str | None = None
    # Whether the inspector shows it. If not, it is set by tools and handles.
    listed: bool = dataclasses.field(default=True, kw_only=True)

    def clean(self, value: object) -> object:
        """The value in its stored form.

        Raises:
            ModelError: if it is refused. The message is worded to follow the field's key.
        """
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Field):
    """A number from `least` to `most`."""

    least: float = -LARGEST
    most: float = LARGEST

    def clean(self, value: object) -> float:
        number = _number(value)
        if not self.least <= number <= self.most:
            if number <= 0 < self.least:
                raise ModelError(f"is {number:g}. Write a positive number, greater than 0.")
            side, bound = ("least", self.least) if number < self.least else ("most", self.most)
            size = units.size(self.unit)
            limit = f"{bound / size:g} {units.shown(self.unit)}".strip()
            raise ModelError(f"is {number / size:g}. Write at {side} {limit}.")
        return number


@dataclass(frozen=True)
class Count(Field):
    """A whole number, 1 or more."""

    most: int = 5000

    def clean(self, value: object) -> int:
        number = _number(value)
        if number < 1 or number != math.floor(number):
            raise ModelError(f"is {shown(value)}. Write a whole number, 1 or more.")
        if number > self.most:
            raise ModelError(f"is {number:,.0f}. Write at most {self.most:,}.")
        return int(number)


@dataclass(frozen=True)
class Text(Field):
    """Text of up to `most` letters, with no control characters."""

    may_be_empty: bool = False
    most: int = 1000

    def clean(self, value: object) -> str:
        if not isinstance(value, str):
            raise ModelError(f"is {shown(value)}. Write text, in quotes.")
        if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", value):
            raise ModelError("holds a control character. Remove it.")
        if len(value) > self.most:
            raise ModelError(f"has {len(value):,} letters. Write at most {self.most:,}.")
        if not (value.strip() or self.may_be_empty):
            raise ModelError("is empty. Write a word or two.")
        return value


@dataclass(frozen=True)
class Date(Text):
    """A date in any words. One that is written without quotes is taken as its text."""

    def clean(self, value: object) -> str:
        is_bare = isinstance(value, datetime.date) or type(value) is int
        return super().clean(str(value) if is_bare else value)


@dataclass(frozen=True)
class PartName(Text):
    """The name of one of the model's parts."""


@dataclass(frozen=True)
class MaterialName(Text):
    """The name of a material, the handbook's or the model's."""


@dataclass(frozen=True)
class Choice(Text):
    """One of a few words, in any spelling."""

    options: tuple[str, ...] = ()
    # Whether a word of the user's own will do as well.
    free: bool = False

    def clean(self, value: object) -> str:
        word = super().clean(value)
        if word in self.options:
            return word
        for option in self.options:
            if spelling(option) == spelling(word):
                return option
        if self.free:
            return word
        raise ModelError(f"is {shown(word)}, which is not known. {suggestion(word, self.options)}")


@dataclass(frozen=True)
class Switch(Field):
    """True or false."""

    def clean(self, value: object) -> bool:
        if not isinstance(value, bool):
            raise ModelError(f"is {shown(value)}. Write true or false, without quotes.")
        return value


@dataclass(frozen=True)
class Pair(Field):
    """Two numbers, such as a point or a force."""

    axes: tuple[str, str] = ("x", "y")

    def clean(self, value: object) -> Point:
        return _pair(value)


@dataclass(frozen=True)
class Vector(Field):
    """Two numbers for a vector in the plane, or three for one in space."""

    axes: tuple[str, ...] = ("x", "y", "z")

    def clean(self, value: object) -> tuple[float, ...]:
        items = _as_list(value)
        return tuple(map(_number, items)) if items and len(items) == 3 else _pair(value)


@dataclass(frozen=True)
class NamePairs(Field):
    """A list of pairs of names, such as the nodes at the ends of each bar."""

    def clean(self, value: object) -> tuple[tuple[str, str], ...]:
        items = _as_list(value)
        bad = value
        if items is not None:
            bad = next((item for item in items if len(_as_list(item) or ()) != 2), None)
        if items is None or bad is not None:
            raise ModelError(f'has {shown(bad)}. Write pairs of names, as [["A", "B"], …].')
        text = Text("", "")

        def name(end: object) -> str:
            # A node may be named by a number, which as a key is text.
            return text.clean(str(end) if type(end) is int else end)

        return tuple((name(first), name(last)) for first, last in items)


@dataclass(frozen=True)
class Points(Field):
    """A list of points in the plane: exactly `count` of them, if that is given."""

    axes: tuple[str, str] = ("x", "y")
    count: int | None = None

    def clean(self, value: object) -> tuple[Point, ...]:
        items = _as_list(value)
        if items is None or (self.count is not None and len(items) != self.count):
            many = self.count or "a list of"
            raise ModelError(f"is {shown(value)}. Write {many} points, as [[0, 0], [1, 0], …].")
        if len(items) > MOST_CORNERS:
            raise ModelError(f"has {len(items):,} points. Write at most {MOST_CORNERS:,}.")
        points = []
        for number, item in enumerate(items, start=1):
            try:
                points.append(_pair(item))
            except ModelError as error:
                raise ModelError(f"has a bad point {number}: it {error}") from None
        return tuple(points)


@dataclass(frozen=True)
class Outline(Points):
    """The corners of a simple polygon, in either direction."""

    def clean(self, value: object) -> tuple[Point, ...]:
        points = super().clean(value)
        following = points[1:] + points[:1]
        corners = tuple(p for p, after in zip(points, following, strict=True) if p != after)
        if len(corners) < 3:
            raise ModelError("has fewer than three corners. Add the missing ones.")
        polygon = shapely.Polygon(corners)
        if not polygon.is_valid:
            where = re.sub(r".*\[(\S+) (\S+)\]", r" at [\1, \2]", shapely.is_valid_reason(polygon))
            raise ModelError(f"crosses itself{where}. List the corners in order around it.")
        if polygon.area < max(1e-7 * polygon.length**2, 1e-10):
            raise ModelError("encloses next to nothing. Move its corners apart.")
        return corners


@dataclass(frozen=True)
class Outlines(Field):
    """Several lists of points."""

    def clean(self, value: object) -> tuple[tuple[Point, ...], ...]:
        items = _as_list(value)
        if items is None:
            raise ModelError(f"is {shown(value)}. Write a list of lists of points.")
        return tuple(Points(self.label, self.help).clean(item) for item in items)


@dataclass(frozen=True)
class Names(Field):
    """A list of names."""

    def clean(self, value: object) -> tuple[str, ...]:
        if (items := _as_list(value)) is None:
            raise ModelError(f"is {shown(value)}. Write a list of names, in quotes.")
        return tuple(map(Text("", "", may_be_empty=True).clean, items))


@dataclass(frozen=True)
class LayerNames(Names):
    """The names of some of a drawing's layers."""


@dataclass(frozen=True)
class Numbers(Field):
    """A list of numbers."""

    def clean(self, value: object) -> tuple[float, ...]:
        items = _as_list(value)
        if items is None or len(items) > MOST_CORNERS:
            raise ModelError(f"is {shown(value)}. Write a list of numbers, such as [1.5, 3.0].")
        return tuple(map(_number, items))


class Table(Mapping[str, Value]):
    """A mapping that cannot change, so that a record that holds one can be hashed."""

    def __init__(self, values: Mapping[str, Value]) -> None:
        self._values = dict(values)

    def __getitem__(self, key: str) -> Value:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    # The versions of these two that a Mapping inherits look up every key.
    def items(self) -> ItemsView[str, Value]:
        return self._values.items()

    def values(self) -> ValuesView[Value]:
        return self._values.values()

    def __eq__(self, other: object) -> bool:
        return self._values == (other._values if isinstance(other, Table) else other)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)


@dataclass(frozen=True, kw_only=True)
class Keyed(Field):
    """Values of one kind, each under a name."""

    each: Field
    example: str

    def clean(self, value: object) -> Table[object]:
        if not isinstance(value, Mapping):
            raise ModelError(f"is {shown(value)}. Write a table, such as {self.example}.")
        if len(value) > MOST_CORNERS:
            raise ModelError(f"has {len(value):,} entries. Write at most {MOST_CORNERS:,}.")
        values = {}
        for key, item in value.items():
            try:
                values[Text("", "").clean(key)] = self.each.clean(item)
            except ModelError as error:
                place = (spelling(str(key)),)
                raise ModelError(f"has a bad entry {shown(key)}: it {error}", place) from None
        return Table(values)
