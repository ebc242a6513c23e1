"""What frames, ribs, ribbed domes and spires share: nodes that take loads and pass them on."""

import functools
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, TypeVar, cast

import numpy as np

from statics.base.drawing import Drawing, Layer, Segments
from statics.base.geometry import Floats, Point
from statics.base.record import behaviour_of
from statics.base.units import counted
from statics.base.wording import Wording
from statics.mechanics.combinations import ROOF
from statics.mechanics.frames.bending import Bending
from statics.mechanics.frames.skeleton import Forces, Skeleton
from statics.mechanics.weather import Weather
from statics.parts.roofing import Roofing, RoofingBehaviour


@dataclass(frozen=True, eq=False)
class Outcome:
    """How one framed part fares in one combination."""

    loads: Floats  # on each node
    # Why it does not stand, reading on from its name; None if it stands.
    fault: Wording | None = None
    forces: Forces | None = None
    bending: Bending | None = None
    # What is worth saying of it, reading on from its name.
    words: Wording = str
    # How hard it is worked, on any scale of its own.
    effort: float = 0.0


@dataclass(frozen=True, eq=False)
class Findings:
    """What is found of one part over all combinations: figures with their units, and a table."""

    figures: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    columns: Sequence[tuple[str, str]] = ()
    rows: Sequence[Sequence[str | float | None]] = ()


@dataclass(frozen=True, kw_only=True)
class Framed(Roofing):
    """A roof that takes its loads at nodes, and whose own members are checked."""

    # Whether it takes too long to solve for a drag.
    slow: ClassVar[bool] = False


FramedT = TypeVar("FramedT", bound=Framed)


class FramedBehaviour(RoofingBehaviour[FramedT]):
    """Loads a framed part at its nodes, solves it, and passes its reactions down."""

    @property
    def nodes(self) -> Floats:
        """The place of each node in m, in two dimensions or three, of which the last is up."""
        assert self.skeleton is not None
        return self.skeleton.nodes

    @property
    def skeleton(self) -> Skeleton | None:
        """The pin-jointed frame, or None for a part that is solved in another way."""
        return None

    @abstractmethod
    def node_loads(self, case: str, weather: Weather) -> Floats:
        """The force that the covering, the snow or the wind puts on each node, in kN."""

    @abstractmethod
    def passed_down(self, loads: Floats) -> Floats:
        """The force on what is under each anchor in kN, from loads on the nodes."""

    @functools.lru_cache(maxsize=64)  # noqa: B019  # bounded, and keyed by value
    def case_bearings(self, case: str, weather: Weather) -> Floats:
        return self.passed_down(self.node_loads(case, weather))

    def tilt_bearings(self, weather: Weather) -> Floats:
        weights = self.node_loads(ROOF, weather)
        pushes = np.zeros_like(weights)
        pushes[:, 0] = -weights[:, -1]
        return self.passed_down(pushes)

    def node_after(self, point: tuple[float, ...], after: "Framed") -> tuple[float, ...]:
        """Where a load on one of its nodes goes as it changes."""
        moved = framed_of(after).nodes
        if len(point) != self.nodes.shape[1] or self.nodes.shape != moved.shape:
            return point
        apart = np.abs(self.nodes - point).max(axis=1)
        if apart.min() < 1e-6:
            return tuple(moved[apart.argmin()].round(9).tolist())
        return point

    def outcome(self, loads: Floats) -> Outcome:
        """How the part fares under these loads on its nodes."""
        skeleton = self.skeleton
        assert skeleton is not None
        if skeleton.mechanisms:
            ways = counted(skeleton.mechanisms, "way")
            return Outcome(loads, lambda: f"is a mechanism: it can move in {ways}")
        forces = skeleton.solve(loads)
        if forces is None:
            return Outcome(
                loads, lambda: "gives way, since a bar that only pulls would have to push"
            )
        spare = skeleton.redundants
        words = f"has {counted(spare, 'redundant')}" if spare else "is determinate"
        return Outcome(
            loads, forces=forces, words=lambda: words, effort=float(np.abs(forces.bars).max())
        )

    def findings(self, outcomes: Mapping[str, Outcome], weather: Weather) -> Findings:
        """A table of each bar's least and greatest force, and the combinations that cause them."""
        found = {name: each.forces.bars for name, each in outcomes.items() if each.forces}
        skeleton = self.skeleton
        names = list(found)
        if skeleton is None or not found:
            return Findings()
        bars = np.array(list(found.values()))
        least = bars.round(9).argmin(axis=0).tolist()
        most = bars.round(9).argmax(axis=0).tolist()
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

    def force_diagram(
        self, loads: Callable[[], Floats] | None, weather: Weather, captioned: Callable[[str], str]
    ) -> Drawing | None:
        """A diagram of its own kind, or None for the usual one. A roof taken off has no loads.

        `captioned` adds the names of the part and of the combination to a title.
        """
        return None

    def pick_lines(self) -> Floats:
        assert self.skeleton is not None
        return self.skeleton.lines[..., [0, -1]]

    def layers(self, present: bool = True) -> list[Layer]:
        return [Segments("bar" if present else "beyond", self.pick_lines())]


def framed_of(part: FramedT) -> FramedBehaviour[FramedT]:
    return cast("FramedBehaviour[FramedT]", behaviour_of(part))


def stretched(points: Floats, old: Sequence[Point], new: Sequence[Point]) -> Floats:
    """The points moved with the anchors: stretched evenly between them, and rigid beyond."""
    was = np.array(old)
    moves = np.subtract(new, old)
    along = [np.interp(points[:, 0], was[:, 0], each) for each in moves.T]
    return np.asarray(points + np.column_stack(along))
