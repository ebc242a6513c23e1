"""What a model holds, as a tree: twins share a row, and loads lie under their parts."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from statics.base.units import counted
from statics.changes import symmetry
from statics.changes.load_twins import bearers_of
from statics.changes.records import SINGLE, WHOLE, Address, Listed, contents, record_at
from statics.changes.values import with_value
from statics.model.model import Model
from statics.parts.part import Part
from statics.parts.roles import is_one_stone

# The tables that are gathered under a heading.
HEADINGS: dict[Listed, str] = {
    "supports": "Supports",
    "cracks": "Cracks",
    "notes": "Notes",
    "dimensions": "Dimensions",
}
# More single stones than this share a row, and are picked in the section.
MOST_LISTED_STONES = 60
# The field that renaming a row changes, by its table.
NAMED_BY = {"model": "title", "parts": "name", "loads": "name", "notes": "text"}


class Row(NamedTuple):
    """One row of the tree, and the records that choosing it selects."""

    text: str
    addresses: tuple[Address, ...]
    children: Sequence["Row"] = ()
    # The text to begin with when it is renamed, or None if it cannot be.
    name: str | None = None


def shared_name(first: str, second: str) -> str:
    """The words that two names begin or end with, whichever are more."""
    ones, others = (name.replace(",", " ").split() for name in (first, second))

    def shared(way: int) -> list[str]:
        pairs = zip(ones[::way], others[::way], strict=False)
        return [word for word, _ in takewhile(lambda pair: pair[0] == pair[1], pairs)][::way]

    head, tail = shared(1), shared(-1)
    return " ".join(head if len(head) >= len(tail) else tail)


def _twins(model: Model, listed: list[int]) -> dict[int, int]:
    """The twins about the mirror's axis, or with the mirror off about the middle of the section."""
    axis = model.view.mirror
    parts = [model.parts[i] for i in listed]
    if axis is None and parts:
        middles = [symmetry.middle_of(part) for part in parts]
        axis = round((min(middles) + max(middles)) / 2, 6)
    twins = {} if axis is None else symmetry.twins(parts, axis)
    return {listed[one]: listed[other] for one, other in twins.items()}


def _walls(model: Model) -> dict[str, list[int]]:
    """If there are many single stones, those of each wall, by what their names begin with."""
    stones = [i for i, part in enumerate(model.parts) if is_one_stone(part)]
    walls: dict[str, list[int]] = {}
    for index in stones if len(stones) > MOST_LISTED_STONES else ():
        walls.setdefault(model.parts[index].name.rstrip("0123456789. _-"), []).append(index)
    # Stones that are named one by one would each still have a row.
    return walls if len(walls) <= MOST_LISTED_STONES else {"": stones}


def _row(model: Model, address: Address, text: str, children: Sequence[Row] = ()) -> Row:
    key = NAMED_BY.get(address.table)
    name = None if key is None else getattr(record_at(model, address), key) or ""
    return Row(text, (address,), children, name)


def _part_rows(model: Model, lines: dict[Address, str]) -> Iterator[Row]:
    loads: dict[int | None, list[Row]] = {}
    for number, bearer in enumerate(bearers_of(model) if model.loads else ()):
        address = Address("loads", number)
        loads.setdefault(bearer, []).append(_row(model, address, lines[address]))

    def own(index: int) -> Row:
        address = Address("parts", index)
        return _row(model, address, lines[address], loads.get(index, ()))

    walls = _walls(model)
    for stem, stones in walls.items():
        text = ", ".join(filter(None, [stem, counted(len(stones), "stone")]))
        carried = [row for index in stones for row in loads.get(index, ())]
        yield Row(text, tuple(Address("parts", index) for index in stones), carried)
    listed = sorted(set(range(len(model.parts))).difference(*walls.values()))
    twins = _twins(model, listed)
    for index in listed:
        part = model.parts[index]
        twin = twins.get(index, index)
        if twin == index or twins.get(twin) != index:
            yield own(index)
        elif twin > index:
            pair = own(index), own(twin)
            shared = shared_name(part.name, model.parts[twin].name)
            text = f"{shared}  × 2" if shared else f"{pair[0].text}, {pair[1].text}"
            yield Row(text, pair[0].addresses + pair[1].addresses, pair, shared or None)
    yield from loads.get(None, ())


def tree_of(model: Model) -> list[Row]:
    lines = contents(model)
    rows = [_row(model, x, lines[x]) for x in (WHOLE, *SINGLE) if x in lines]
    rows += _part_rows(model, lines)
    for table, heading in HEADINGS.items():
        if own := [_row(model, x, text) for x, text in lines.items() if x.table == table]:
            rows.append(Row(heading, tuple(each.addresses[0] for each in own), own))
    return rows


def renamed(model: Model, row: Row, name: str) -> Model:
    """The model with a row's record renamed. Twins each keep the words that tell them apart."""
    for address in row.addresses:
        record = record_at(model, address)
        new: str | None = name
        if isinstance(record, Part) and len(row.addresses) > 1 and row.name and name:
            new = record.name.replace(row.name, name, 1)
        elif address.table == "loads":
            new = name or None
        model = with_value(model, address, NAMED_BY[address.table], new)
    return model
