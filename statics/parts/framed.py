"""What frames, ribs, ribbed domes and spires share: nodes that take loads and pass them on."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from statics.base.drawing import Layer, Segments
from statics.base.geometry import Floats, Point
from statics.mechanics.combinations import ROOF
from statics.mechanics.frames.bending import Bending
from statics.mechanics.frames.skeleton import Forces, Skeleton
from statics.mechanics.weather import Weather
from statics.parts.roofing import Roofing


@dataclass(frozen=True, eq=False)
class Outcome:
    """Of one part in one combination."""

    loads: Floats  # on each node
    # Why it does not stand, reading on from its name; or nothing.
    fault: str = ""
    forces: Forces | None = None
    bending: Bending | None = None
    # What is worth saying of it, reading on from its name.
    words: str = ""
    # How hard it is worked, on any scale of its own.
    effort: float = 0.0


@dataclass(frozen=True, eq=False)
class Findings:
    """Of one part over all combinations: figures with their units, and a table."""

    figures: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    columns: Sequence[tuple[str, str]] = ()
    rows: Sequence[Sequence[str | float | None]] = ()


@dataclass(frozen=True, kw_only=True)
class Framed(Roofing):
    # Whether it takes too long to solve for a drag.
    slow: ClassVar[bool] = False

    @property
    def _nodes(self) -> Floats:
        """In two dimensions or three, the last being up."""
        assert self._skeleton is not None
        return self._skeleton.nodes

    @property
    def _skeleton(self) -> Skeleton | None:
        return None

    def _node_loads(self, case: str, weather: Weather) -> Floats:
        """What its covering, the snow or the wind puts on each node."""
        raise NotImplementedError

    def _passed(self, loads: Floats) -> Floats:
        """The force on what is under each anchor, from loads on its nodes."""
        raise NotImplementedError

    @functools.lru_cache(maxsize=64)  # noqa: B019  # bounded, and keyed by value
    def _of_case(self, case: str, weather: Weather) -> Floats:
        return self._passed(self._node_loads(case, weather))

    def _tilted(self, weather: Weather) -> Floats:
        weights = self._node_loads(ROOF, weather)
        pushes = np.zeros_like(weights)
        pushes[:, 0] = -weights[:, -1]
        return self._passed(pushes)

    def _carry(self, point: tuple[float, ...], after: "Framed") -> tuple[float, ...]:
        """Where a load on one of its nodes goes as it changes."""
        if len(point) != self._nodes.shape[1] or self._nodes.shape != after._nodes.shape:
            return point
        apart = np.abs(self._nodes - point).max(axis=1)
        return (
            tuple(after._nodes[apart.argmin()].round(9).tolist()) if apart.min() < 1e-6 else point
        )

    def _outcome(self, loads: Floats) -> Outcome:
        skeleton = self._skeleton
        assert skeleton is not None
        if count := skeleton.mechanisms:
            return Outcome(loads, f"is a mechanism: it can move in {count} way{'s' * (count > 1)}")
        if (forces := skeleton.solve(loads)) is None:
            return Outcome(loads, "gives way, since a bar that only pulls would have to push")
        kind = (
            f"has {skeleton.redundants} redundant" + "s" * (skeleton.redundants > 1)
            if skeleton.redundants
            else "is determinate"
        )
        return Outcome(loads, forces=forces, words=kind, effort=float(np.abs(forces.bars).max()))

    def _findings(self, outcomes: Mapping[str, Outcome], weather: Weather) -> Findings:
        """Each bar's least and greatest force."""
        found = {name: each.forces.bars for name, each in outcomes.items() if each.forces}
        skeleton, names = self._skeleton, list(found)
        if skeleton is None or not found:
            return Findings()
        bars = np.array(list(found.values()))
        least, most = bars.round(9).argmin(axis=0).tolist(), bars.round(9).argmax(axis=0).tolist()
        rows = [
            (
                label,
                float(skeleton.lengths[i]),
                float(bars[low, i]),
                names[low],
                float(bars[high, i]),
                names[high],
            )
            for i, (label, low, high) in enumerate(zip(skeleton.labels, least, most, strict=True))
        ]
        columns = (
            ("Bar", ""),
            ("Length", "m"),
            ("Least", "kN"),
            ("in", ""),
            ("Greatest", "kN"),
            ("in", ""),
        )
        return Findings({}, columns, rows)

    def _lines(self) -> Floats:
        assert self._skeleton is not None
        return self._skeleton.lines[..., [0, -1]]

    def _layers(self, present: bool = True) -> list[Layer]:
        return [Segments("bar" if present else "beyond", self._lines())]


def stretched(points: Floats, old: Sequence[Point], new: Sequence[Point]) -> Floats:
    """Points that go with the anchors: evenly between them, and rigidly beyond."""
    was, moves = np.array(old), np.subtract(new, old)
    along = [np.interp(points[:, 0], was[:, 0], each) for each in moves.T]
    return np.asarray(points + np.column_stack(along))
