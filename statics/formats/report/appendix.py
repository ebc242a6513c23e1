"""The appendix: the lists of coordinates, and the tables of all stones and joints."""

from collections.abc import Iterator, Sequence

from statics.base.geometry import cross
from statics.base.record import Record
from statics.base.units import shown
from statics.formats import joint_table
from statics.formats.report.dimensioned import drawn_parts
from statics.formats.report.values import in_a_line, lists
from statics.model.model import Model, resolved_parts
from statics.results.assessment import Assessment
from statics.views.page_blocks import (
    Block,
    Heading,
    Table,
)


def _rows(name: str, record: Record, *, in_full: bool) -> list[tuple[str, str, str]]:
    """A record's lists; and `in_full`, its single values too."""
    rows = list(lists(record))
    if in_full and (values := in_a_line(record)):
        rows.insert(0, ("Values", values))
    return [("" if number else name, *row) for number, row in enumerate(rows)]


def _coordinates(model: Model) -> Iterator[Block]:
    """All that the chapters on the inputs and the loads leave out."""
    drawn = {part.name for part, _ in drawn_parts(model)}
    rows = []
    for part in resolved_parts(model):
        rows += _rows(part.name, part, in_full=part.name not in drawn)
    for number, load in enumerate(model.loads, start=1):
        rows += _rows(load.name or f"Load {number}", load, in_full=False)
    others: dict[str, Sequence[Record]] = {
        "Support": model.supports,
        "No joint": model.no_joints,
        "Crack": model.cracks,
    }
    for noun, records in others.items():
        for number, record in enumerate(records, start=1):
            rows += _rows(f"{noun} {number}", record, in_full=True)
    if rows:
        yield Heading("Coordinates", 2)
        yield Table(("Of", "What", "Values"), rows, 3)


def _schedules(assessment: Assessment) -> Iterator[Block]:
    """The tables of all stones and all joints."""
    assembly = assessment.assembly
    load = assessment.limits.best.load
    yield Heading("Stones", 2)
    yield "Each stone is held in balance by these loads and by the forces in its joints."
    rows = []
    for stone, centroid in enumerate(assembly.centroid):
        member = assembly.member_of(stone)
        moment = load[stone, 2] - cross(centroid - assembly.centre, load[stone, :2])
        cells = (*centroid, assembly.weight[stone], *load[stone, :2], moment)
        sizes = zip(cells, ("m", "m", "kN", "kN", "kN", "kN·m"), strict=True)
        texts = [joint_table.cell_text(float(value), unit) for value, unit in sizes]
        rows.append((member.part.name, str(stone - member.stones.start + 1), *texts))
    size, force = shown("m"), shown("kN")
    headings = (
        "Part",
        "Stone",
        f"Centroid x, {size}",
        f"Centroid y, {size}",
        f"Own weight, {force}",
        f"All loads x, {force}",
        f"All loads y, {force}",
        f"Their moment, {shown('kN·m')}",
    )
    yield Table(headings, rows)
    yield Heading("Joints", 2)
    yield (
        "Shear and eccentricity are positive towards “to”, for the force from the stone on the "
        "left, or above. Joint k comes before stone k, and its force is ray k."
    )
    chosen = [
        i
        for i, (name, _) in enumerate(joint_table.COLUMNS)
        if name not in ("Place", "Length", "Share of edge", "Stones")
    ]
    yield Table(
        [joint_table.headings()[i] for i in chosen],
        [
            [joint_table.cell_text(row.cells[i], joint_table.COLUMNS[i][1]) for i in chosen]
            for row in joint_table.joint_rows(assessment.limits.best)
        ],
    )


def appendix(assessment: Assessment) -> Iterator[Block]:
    blocks = list(_coordinates(assessment.model))
    if assessment.parts:
        blocks += _schedules(assessment)
    if blocks:
        yield Heading("Appendix", new_page=True)
        yield from blocks
