"""A pin-jointed frame, node by node: a roof truss, or a space frame."""

import functools
import itertools
import math
import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.errors import ModelError
from statics.base.fields import Choice, Keyed, NamePairs, Number, Vector, shown, suggestion
from statics.base.geometry import Floats, Ints, Point, as_point, distance_to
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.record import behaviour_for
from statics.base.units import coordinates, metres
from statics.mechanics.combinations import WINDS
from statics.mechanics.frames.skeleton import Skeleton
from statics.mechanics.weather import Weather, wind_on
from statics.parts.abilities import Tabulated, TakesBars, TextTable
from statics.parts.frame_tables import table_of_bars, table_of_nodes
from statics.parts.framed import Framed, FramedBehaviour, stretched
from statics.parts.roles import Sketch
from statics.parts.roofing import BAY
from statics.parts.trusses import PATTERNS

MOST_NODES, MOST_BARS = 600, 2500
# The axes that each support holds, the last being up; in a plane and in space.
HOLDS = {
    "pin": ((0, 1), (0, 1, 2)),
    "roller": ((1,), (2,)),
    "side": ((0,), (0,)),
    "line x": ((1,), (1, 2)),
    "line y": ((0, 1), (0, 2)),
}
HOLDS |= {"fixed": HOLDS["pin"], "plane": HOLDS["roller"]}

NODES = Keyed(
    "Nodes",
    "Each by its name.",
    "m",
    listed=False,
    each=Vector("", ""),
    example="{ A = [0, 0], B = [8, 0] }",
)
BARS = NamePairs("Bars", "Each between two nodes.", listed=False)
SUPPORTS = Keyed(
    "Supports",
    "What holds a node.",
    listed=False,
    each=Choice("", "", options=tuple(HOLDS)),
    example='{ A = "pin", B = "roller" }',
)
TENSION_ONLY = NamePairs(
    "Tension only", "Those of the bars that go slack rather than push.", listed=False
)
STIFFNESS = Keyed(
    "Stiffness",
    "EA, against 1 for any other bar.",
    listed=False,
    each=Number("", "", least=1e-6, most=1e6),
    example="{ A-B = 2.5 }",
)


@dataclass(frozen=True, kw_only=True)
class Frame(Framed):
    """A pin-jointed frame of weightless bars. With a bay, the topmost bars carry a roof.

    Attributes:
        nodes: The place of each node by name, in m: (x, y), or (x, y, z) with z up.
        bars: The names of the two nodes of each bar.
        supports: The support of each held node: "pin", "roller" or "side"; in space, "fixed",
            "plane", "line x" or "line y".
        tension_only: The bars that go slack rather than push.
        stiffness: The EA of bars by label, such as "A-B", against 1 for any other.
        bay: The length of roof that a plane frame carries in m, or None for no roof.
        name, covering, weight: As for all roofs: the name in the results, a named covering, and a
            weight in kN/m² of slope to use in place of the covering's.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "frame"

    nodes: Annotated[Mapping[str, tuple[float, ...]], NODES]
    bars: Annotated[tuple[tuple[str, str], ...], BARS]
    supports: Annotated[Mapping[str, str], SUPPORTS] = None  # type: ignore[assignment]
    tension_only: Annotated[tuple[tuple[str, str], ...], TENSION_ONLY] = ()
    stiffness: Annotated[Mapping[str, float] | None, replace(STIFFNESS, blank="all alike")] = None
    bay: Annotated[float | None, replace(BAY, blank="no roof on it")] = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        if self.supports is None:
            object.__setattr__(self, "supports", {})
        super().__post_init__()


@behaviour_for(Frame)
class FrameBehaviour(FramedBehaviour[Frame], TakesBars, Tabulated):
    """Turns a frame into a skeleton to solve, loads it, and edits it bar by bar."""

    table_titles = "Nodes", "Bars"

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(name: str, first: Point, last: Point) -> list[Frame]:
            pattern, run = PATTERNS[name], last[0] - first[0]
            # A canopy reaches out from where the drag began.
            x, run = (first[0], run) if name == "Canopy" else (min(first[0], last[0]), abs(run))
            nodes = {
                key: (round(x + a * run, 6), round(first[1] + b * pattern.rise * abs(run), 6))
                for key, (a, b) in pattern.nodes.items()
            }
            bars = tuple((first, last) for first, last in map(tuple, pattern.bars.split()))
            return [
                Frame(
                    name="truss", nodes=nodes, bars=bars, supports=dict(pattern.supports), bay=4.0
                )
            ]

        hint = "Drag from one bearing to the other; a canopy, from its wall outwards."
        return [
            Sketch("Roof", name, hint, functools.partial(make, name), (10.0, 0.0))
            for name in PATTERNS
        ]

    def check(self) -> None:
        sizes = {len(point) for point in self.part.nodes.values()}
        if len(sizes) != 1 or not self.part.bars:
            key = "bars" if len(sizes) == 1 else "nodes"
            raise ModelError(
                "a frame needs bars, and nodes that all have two coordinates or all three.", (key,)
            )
        if len(self.part.nodes) > MOST_NODES or len(self.part.bars) > MOST_BARS:
            raise ModelError(
                f"a frame may have {MOST_NODES} nodes and {MOST_BARS:,} bars.", ("nodes",)
            )
        if self.part.bay is not None and sizes == {3}:
            raise ModelError("bay is for a plane frame. Remove it, and load the nodes.", ("bay",))
        for key, names in (
            ("bars", itertools.chain(*self.part.bars)),
            ("supports", self.part.supports),
        ):
            if (
                unknown := next((name for name in names if name not in self.part.nodes), None)
            ) is not None:
                raise ModelError(
                    f"{key} has {shown(unknown)}, which is no node. "
                    f"{suggestion(unknown, self.part.nodes)}",
                    (key,),
                )
        seen: set[frozenset[str]] = set()
        for first, last in self.part.bars:
            if (
                math.dist(self.part.nodes[first], self.part.nodes[last]) < 1e-6
                or {first, last} in seen
            ):
                raise ModelError(f"bar {first}-{last} has no length, or is given twice.", ("bars",))
            seen.add(frozenset((first, last)))
        both_ways = (
            {f"{a}-{b}" for bar in seen for a, b in itertools.permutations(bar)}
            if self.part.stiffness or self.part.tension_only
            else set()
        )
        for key, labels in (
            ("tension_only", map("-".join, self.part.tension_only)),
            ("stiffness", self.part.stiffness or ()),
        ):
            if (
                unknown := next((label for label in labels if label not in both_ways), None)
            ) is not None:
                raise ModelError(f"{key} has {unknown}, which is not among the bars.", (key,))

    def uses(self, key: str) -> bool:
        return (
            self.part.bay is not None
            if key in ("covering", "weight")
            else key != "bay" or self._is_plane
        )

    @property
    def _is_plane(self) -> bool:
        return len(next(iter(self.part.nodes.values()))) == 2

    @property
    def is_roof(self) -> bool:
        return self.part.bay is not None

    @lazy
    def skeleton(self) -> Skeleton:
        number = {name: i for i, name in enumerate(self.part.nodes)}
        nodes = np.array(list(self.part.nodes.values()))
        restraints = [
            (number[name], axis)
            for name, kind in self.part.supports.items()
            for axis in HOLDS[kind][not self._is_plane]
        ]
        held, axes = np.array(restraints, dtype=np.intp).reshape(-1, 2).T
        stiffness = self.part.stiffness or {}
        slack = {*self.part.tension_only, *(bar[::-1] for bar in self.part.tension_only)}
        return Skeleton(
            tuple(self.part.nodes),
            nodes,
            np.array([(number[first], number[last]) for first, last in self.part.bars]),
            held,
            np.eye(nodes.shape[1])[axes],
            np.array(
                [
                    stiffness.get(f"{a}-{b}", stiffness.get(f"{b}-{a}", 1.0))
                    for a, b in self.part.bars
                ]
            ),
            np.array([bar in slack for bar in self.part.bars]),
        )

    @lazy
    def _rafters(self) -> Ints:
        """The nodes of each bar that has no other above it, from left to right."""
        lines, bars = self.skeleton.lines, self.skeleton.bars
        sloping = np.abs(lines[:, 1, 0] - lines[:, 0, 0]) > 1e-6 * self.skeleton.lengths
        bars = np.where((lines[:, 1, 0] < lines[:, 0, 0])[:, None], bars[:, ::-1], bars)[
            sloping & self.is_roof
        ]
        (x0, y0), (x1, y1) = self.nodes[bars][..., [0, -1]].transpose(1, 2, 0)
        x, y = (x0 + x1)[:, None] / 2 + 1e-9, (y0 + y1)[:, None] / 2
        above = (x0 <= x) & (x < x1) & (y0 + (y1 - y0) * (x - x0) / (x1 - x0) > y + 1e-6)
        return np.asarray(bars[~above.any(axis=1)])

    def slopes(self) -> Floats:
        return self.nodes[self._rafters]

    def node_loads(self, case: str, weather: Weather) -> Floats:
        """The load on each node, in kN. Each end of a rafter or post takes half of its load."""
        loads = np.zeros(self.nodes.shape)
        if len(self._rafters):
            np.add.at(loads, self._rafters, self.slope_loads(case, weather)[:, None] / 2)
        if case in WINDS and weather.walls and self.part.bay is not None:
            for side in (-1, 1):
                posts = self._posts(side)
                pressure = wind_on(weather, np.full(1, 90.0), side == -WINDS[case], False)
                push = -side * pressure * self.part.bay * self.skeleton.lengths[posts]
                np.add.at(loads[:, 0], self.skeleton.bars[posts], push[:, None] / 2)
        return loads

    def _posts(self, side: int) -> Ints:
        """The upright bars furthest to the left (-1) or right, unless they lie against a wall."""
        out, bars = side * self.nodes[:, 0], self.skeleton.bars
        against = np.isin(bars, self.skeleton.held).all(axis=1)
        return np.flatnonzero(
            (out[bars] > out.max() - 0.02 * self.skeleton.lengths[:, None]).all(axis=1) & ~against
        )

    @lazy
    def _supported_nodes(self) -> list[int]:
        """The supported nodes of a plane frame, from left to right."""
        return (
            sorted(set(self.skeleton.held.tolist()), key=lambda i: tuple(self.nodes[i]))
            * self._is_plane
        )

    def passed_down(self, loads: Floats) -> Floats:
        forces = self.skeleton.solve(loads) or self.skeleton.elastic(loads)
        return -forces.reactions[self._supported_nodes][:, [0, -1]]

    def anchors(self) -> tuple[Point, ...]:
        return tuple(as_point(self.nodes[i]) for i in self._supported_nodes)

    def with_nodes(self, points: Floats) -> Frame:
        return replace(
            self.part,
            nodes=dict(zip(self.part.nodes, (points.round(9) + 0.0).tolist(), strict=True)),
        )

    def with_anchors(self, anchors: Sequence[Point]) -> Frame:
        points = stretched(self.nodes, self.anchors(), anchors)
        points[self._supported_nodes] = anchors
        return self.with_nodes(points)

    def moved(self, by: Point) -> Frame:
        return self.with_nodes(self.nodes + (by if self._is_plane else (by[0], 0.0, by[1])))

    def mirrored(self, axis: float) -> Frame:
        points = self.nodes.copy()
        points[:, 0] = 2 * axis - points[:, 0]
        return self.with_nodes(points)

    def table(self, title: str) -> TextTable:
        make = table_of_nodes if title == "Nodes" else table_of_bars
        return make(self.part, self.skeleton)

    def open_nodes(self) -> Floats:
        return self.nodes if self._is_plane else np.empty((0, 2))

    def node_at(self, point: Point, reach: float = 1e-6) -> str | None:
        name = min(self.part.nodes, key=lambda each: math.dist(self.part.nodes[each][:2], point))
        return name if self._is_plane and math.dist(self.part.nodes[name], point) <= reach else None

    def _with_only(
        self, nodes: Mapping[str, tuple[float, ...]], bars: Sequence[tuple[str, str]]
    ) -> Frame:
        """The frame with only these bars, and the nodes and settings that belong to them."""
        used = set(itertools.chain(*bars))
        labels = {f"{a}-{b}" for bar in bars for a, b in itertools.permutations(bar)}
        return replace(
            self.part,
            nodes={name: point for name, point in nodes.items() if name in used},
            bars=tuple(bars),
            supports={name: kind for name, kind in self.part.supports.items() if name in used},
            tension_only=tuple(bar for bar in self.part.tension_only if "-".join(bar) in labels),
            stiffness={key: x for key, x in (self.part.stiffness or {}).items() if key in labels}
            or None,
        )

    def with_bar(self, ends: Sequence[Point]) -> Frame:
        """The frame with a bar between two points; or, if it has one there, without it."""
        nodes, names = dict(self.part.nodes), []
        for end in ends:
            free = (
                letter + "'" * n for n in itertools.count() for letter in string.ascii_uppercase
            )
            names.append(self.node_at(end) or next(name for name in free if name not in nodes))
            nodes[names[-1]] = nodes.get(names[-1], end)
        others = [bar for bar in self.part.bars if set(bar) != set(names)]
        return self._with_only(
            nodes, others if len(others) < len(self.part.bars) else [*others, (names[0], names[1])]
        )

    def with_corner(self, near: Point, reach: float) -> Frame | None:
        """The frame with the next kind of support at a node, or with a new node in a bar."""
        if name := self.node_at(near, 2 * reach):
            following = {None: "pin", "pin": "roller", "roller": "side"}.get(
                self.part.supports.get(name)
            )
            return replace(
                self.part,
                supports={
                    key: x for key, x in {**self.part.supports, name: following}.items() if x
                },
            )
        distance = distance_to(self.pick_lines(), np.array(near))
        if not self._is_plane or distance.min() > reach:
            return None
        first, last = map(as_point, self.pick_lines()[distance.argmin()])
        middle = tidy((first[0] + last[0]) / 2), tidy((first[1] + last[1]) / 2)
        frame = self.part
        for ends in ([first, middle], [middle, last], [first, last]):
            frame = FrameBehaviour(frame).with_bar(ends)
        return frame

    def without_handle(self, handle: str) -> Frame | None:
        word, _, name = handle.partition(" ")
        return (
            self._with_only(self.part.nodes, [x for x in self.part.bars if name not in x])
            if word == "node"
            else None
        )

    def handles(self) -> Sequence[Handle[Frame]]:
        def node(name: str) -> Handle[Frame]:
            def move(to: Point, grid: Grid) -> Frame:
                x, y = grid.attract(to) if name in self.part.supports else grid.snap_point(to)
                return replace(
                    self.part, nodes={**self.part.nodes, name: (x, *self.part.nodes[name][1:-1], y)}
                )

            at = self.part.nodes[name][0], self.part.nodes[name][-1]
            return Handle(f"node {name}", f"Node {name}", at, coordinates(at), move, None, "edge")

        heights = self.nodes[:, -1]
        low, top = float(heights.min()), self.nodes[heights.argmax()]
        above = float(top[-1]) + 0.05 * float(np.ptp(self.nodes, axis=0).max())

        def lift(to: Point, grid: Grid) -> Frame:
            points, rise = self.nodes.copy(), grid.snap(to[1] - above + top[-1] - low)
            if rise <= 0 or top[-1] == low:
                raise ModelError("a frame needs some height")
            points[:, -1] = low + (heights - low) * rise / (top[-1] - low)
            return self.with_nodes(points)

        rise = Handle(
            "rise", "Rise", (float(top[0]), above), metres(top[-1] - low), lift, (0.0, 1.0)
        )
        return [rise, *map(node, self.part.nodes)]
