"""What a report or a handout is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from statics.base.drawing import Drawing, Room
from statics.design.alternatives import designs_of, name_in_use
from statics.model.model import Model
from statics.model.underlay import Underlay
from statics.views.diagrams.sheet import Words

# The headings of the chapters that have in full what the first page cuts short.
INPUTS = "Inputs"
FINDINGS = "Verdict and doubts in full"


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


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
    # If it is given, each drawing takes one of so many equal columns instead.
    columns: int | None = None


@dataclass(frozen=True)
class Traced:
    """A section over the picture or the drawing that it was traced from."""

    section: Drawing
    underlay: Underlay


@dataclass(frozen=True)
class Card:
    """A small drawing, beside a list of labels and values."""

    drawing: Drawing
    rows: Sequence[tuple[str, str]]
    # Its least height, in pixels.
    height: float = 205
    # The room for its labels at the left, the top, the right and the bottom, in pixels.
    margins: tuple[float, float, float, float] = (64, 28, 64, 32)


@dataclass(frozen=True)
class TitleBlock:
    """The label and the text of each cell. A text may be empty."""

    cells: Sequence[tuple[str, str]]

    @property
    def is_blank(self) -> bool:
        return not any(text.strip() for _, text in self.cells)


def title_block_of(model: Model) -> TitleBlock:
    """The cells of a model's title block. It names the design, if there are several."""
    design = [("Design", name_in_use(model))] if len(designs_of(model)) > 1 else []
    return TitleBlock(
        (("Project", model.project), *design, ("Author", model.author), ("Date", model.date))
    )


@dataclass(frozen=True)
class FirstPage:
    """What a client reads. It takes one page, so its lists have the weightiest entries first."""

    title: str
    title_block: TitleBlock
    words: Words
    section: Drawing
    # How many parts have no name on the section.
    unnamed: int
    governs: Sequence[tuple[str, str]]
    doubts: Sequence[str]


Block = str | Heading | Table | Figure | Traced | Card | TitleBlock | FirstPage
