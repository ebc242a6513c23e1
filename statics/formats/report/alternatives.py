"""The chapter that sets a model's designs side by side."""

from collections.abc import Iterator
from dataclasses import replace

from statics.model.model import Model
from statics.views.comparison import HEADINGS, THRUST, Compared, comparison_of
from statics.views.page_blocks import (
    Block,
    Figure,
    Heading,
    Table,
)

IN_A_ROW = 3


def _name(design: Compared) -> str:
    return f"{design.name} (this report)" if design.in_use else design.name


def alternatives(model: Model) -> Iterator[Block]:
    designs = comparison_of(model)
    yield Heading("Alternatives")
    yield "All are drawn to one scale. The rest of this report is of the one that is marked."
    sections = [replace(x.section, caption=_name(x)) for x in designs if x.section]
    columns = min(len(sections), IN_A_ROW)
    for start in range(0, len(sections), IN_A_ROW):
        yield Figure(sections[start : start + IN_A_ROW], 0.25, columns=columns)
    yield Table(("Design", *HEADINGS), [(_name(x), *x.cells()) for x in designs], 2)
    yield THRUST
    for design in designs:
        if design.doubts:
            yield f"“{design.name}” stands if {'; and if '.join(design.doubts)}."
        if design.caution:
            yield f"“{design.name}”: {design.caution}"
