"""The nodes and the bars of a frame, as tables of text to edit."""

import functools
from collections.abc import Sequence
from dataclasses import replace

from statics.base import units
from statics.base.errors import ModelError
from statics.base.fields import spelling
from statics.base.record import replace_unchecked
from statics.mechanics.frames.skeleton import Skeleton
from statics.parts.abilities import Rows, TextTable
from statics.parts.frame_fields import Frame

NODES_NOTE = (
    "Supports are pin, roller or side; in space fixed, plane, line x or line y. Fill in every z "
    "for a space frame, in which z is up. Clear a name to remove the node and its bars."
)
BARS_NOTE = (
    "Write yes for a rod that goes slack rather than push. Stiffness matters only in a redundant "
    "frame. Type in the last row to add a bar; clear its first node to remove it."
)


def _texts(point: Sequence[float]) -> list[str]:
    return [units.for_typing(x, "m") for x in point]


def _with_nodes(frame: Frame, skeleton: Skeleton, rows: Rows) -> Frame:
    """The frame with the nodes and supports that the rows give. Raises ModelError."""
    nodes: dict[str, tuple[float, ...]] = {}
    supports: dict[str, str] = {}
    for name, x, y, z, support in rows:
        if name in nodes:
            raise ModelError(f"Two nodes are called {name}. Give each its own name.")
        texts = [x, y, z] if z else [x, y]
        old = frame.nodes.get(name, ())
        try:
            # A node that was not touched keeps the digits that are not shown.
            nodes[name] = old if texts == _texts(old) else tuple(units.typed(t, "m") for t in texts)
        except ModelError as error:
            raise ModelError(f"{name}: {error}") from None
        if support:
            supports[name] = support
    # A row that has only another name is the same node.
    places = {point: name for name, point in nodes.items() if name not in frame.nodes}
    now = {name: name if name in nodes else places.get(at) for name, at in frame.nodes.items()}
    bars = [
        (now[a] or "", now[b], *rest)
        for a, b, *rest in _bar_rows(frame, skeleton)
        if now[a] and now[b]
    ]
    bay = None if any(len(point) == 3 for point in nodes.values()) else frame.bay
    return _with_bars(replace_unchecked(frame, nodes=nodes, supports=supports, bay=bay), bars)  # type: ignore[arg-type]


def _bar_rows(frame: Frame, skeleton: Skeleton) -> list[list[str]]:
    return [
        [*bar, "yes" if slack else "", "" if stiffness == 1 else repr(stiffness)]
        for bar, slack, stiffness in zip(
            frame.bars, skeleton.pulls_only, skeleton.stiffness.tolist(), strict=True
        )
    ]


def _with_bars(frame: Frame, rows: Rows) -> Frame:
    """The frame with the bars that the rows give. Raises ModelError."""
    for first, last, slack, _ in rows:
        if spelling(slack) not in ("", "yes", "no"):
            raise ModelError(f"{first}-{last}: under Tension only, write yes or no.")
    return replace(
        frame,
        bars=tuple((a, b) for a, b, *_ in rows),
        tension_only=tuple((a, b) for a, b, slack, _ in rows if spelling(slack) == "yes"),
        stiffness={f"{a}-{b}": units.typed(x) for a, b, _, x in rows if x} or None,
    )


def table_of_nodes(frame: Frame, skeleton: Skeleton) -> TextTable:
    columns = ["Name", *(f"{axis}, {units.shown('m')}" for axis in "xyz"), "Support"]
    rows = [
        [name, *[*_texts(point), ""][:3], frame.supports.get(name, "")]
        for name, point in frame.nodes.items()
    ]
    return TextTable(
        "Nodes", NODES_NOTE, columns, rows, functools.partial(_with_nodes, frame, skeleton)
    )


def table_of_bars(frame: Frame, skeleton: Skeleton) -> TextTable:
    columns = ["From", "To", "Tension only", "Stiffness"]
    rows = _bar_rows(frame, skeleton)
    return TextTable("Bars", BARS_NOTE, columns, rows, functools.partial(_with_bars, frame))
