"""What a report or a handout is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from statics.base.drawing import Drawing, Room
from statics.views.diagrams.joint import JointDetail


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]  # empty for a list of labels and values
    rows: Sequence[Sequence[str]]
    # How many columns, from the left, hold words and not figures.
    worded: int = 1


@dataclass(frozen=True)
class Figure:
    """Drawings side by side, taking this share of a page's height."""

    # One that is laid out for its room is given as the function that does so.
    drawings: Sequence[Drawing | Callable[[Room], Drawing]]
    height: float
    # The first one's share of the width, if there are two.
    split: float = 0.67


Block = str | Heading | Table | Figure | JointDetail
