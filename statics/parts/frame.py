"""A pin-jointed frame, node by node: a roof truss, or a space frame."""

import functools
import itertools
import math
import string
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from statics.base.errors import ModelError
from statics.base.fields import Table, shown, suggestion
from statics.base.geometry import Flags, Floats, Ints, Point, as_point, distance_to
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.record import behaviour_for, replace_unchecked
from statics.base.sizes import Size
from statics.base.units import coordinates, metres
from statics.mechanics.combinations import WINDS
from statics.mechanics.frames.skeleton import Skeleton
from statics.mechanics.weather import Weather, wind_on
from statics.parts.abilities import Tabulated, TakesBars, TextTable
from statics.parts.frame_fields import HOLDS, NODES, Frame
from statics.parts.frame_sizes import frame_sizes
from statics.parts.frame_tables import table_of_bars, table_of_nodes
from statics.parts.framed import FramedBehaviour, stretched
from statics.parts.roles import Sketch
from statics.parts.trusses import PATTERNS

# Others take Frame from here, so that it always comes with its behaviour.
__all__ = ["Frame", "FrameBehaviour"]

MOST_NODES = 600
MOST_BARS = 2500
# The support that a double click gives a node, by the one that it has. After the last it has none.
NEXT_SUPPORT = {None: "pin", "pin": "roller", "roller": "side"}


@behaviour_for(Frame)
class FrameBehaviour(FramedBehaviour[Frame], TakesBars, Tabulated):
    """Turns a frame into a skeleton to solve, loads it, and edits it bar by bar."""

    table_titles = "Nodes", "Bars"

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(name: str, first: Point, last: Point) -> list[Frame]:
            pattern = PATTERNS[name]
            x = first[0]
            run = last[0] - x
            # A canopy reaches out from where the drag began. The others run from left to right.
            if name != "Canopy":
                x = min(x, last[0])
                run = abs(run)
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
        self._check_sizes()
        self._check_node_names()
        _check_bars(self.part.nodes, self.part.bars)
        self._check_bar_labels()

    def _check_sizes(self) -> None:
        part = self.part
        sizes = {len(point) for point in part.nodes.values()}
        if len(sizes) != 1 or not part.bars:
            key = "bars" if len(sizes) == 1 else "nodes"
            raise ModelError(
                "a frame needs bars, and nodes that all have two coordinates or all three.", (key,)
            )
        if len(part.nodes) > MOST_NODES or len(part.bars) > MOST_BARS:
            raise ModelError(
                f"a frame may have {MOST_NODES} nodes and {MOST_BARS:,} bars.", ("nodes",)
            )
        if part.bay is not None and sizes == {3}:
            raise ModelError("bay is for a plane frame. Remove it, and load the nodes.", ("bay",))

    def _check_node_names(self) -> None:
        part = self.part
        named = {"bars": itertools.chain(*part.bars), "supports": part.supports}
        for key, names in named.items():
            for name in names:
                if name not in part.nodes:
                    mend = suggestion(name, part.nodes)
                    raise ModelError(f"{key} has {shown(name)}, which is no node. {mend}", (key,))

    def _check_bar_labels(self) -> None:
        part = self.part
        if not (part.stiffness or part.tension_only):
            return
        known = _labels_of(part.bars)
        named = {
            "tension_only": map("-".join, part.tension_only),
            "stiffness": part.stiffness or (),
        }
        for key, labels in named.items():
            for label in labels:
                if label not in known:
                    raise ModelError(f"{key} has {label}, which is not among the bars.", (key,))

    def uses(self, key: str) -> bool:
        if key in ("covering", "weight"):
            return self.is_roof
        return key != "bay" or self._is_plane

    @property
    def _is_plane(self) -> bool:
        return len(next(iter(self.part.nodes.values()))) == 2

    @property
    def is_roof(self) -> bool:
        return self.part.bay is not None

    @lazy
    def skeleton(self) -> Skeleton:
        part = self.part
        names = tuple(part.nodes)
        nodes = np.array(list(part.nodes.values()))
        supports = tuple(part.supports.items())
        rest = part.stiffness, part.tension_only, nodes.shape[1]
        return Skeleton(names, nodes, *_wiring(names, part.bars, supports, *rest))

    @lazy
    def _rafters(self) -> Ints:
        """The nodes of each bar that has no other above it, from left to right."""
        lines, bars = self.skeleton.lines, self.skeleton.bars
        if not self.is_roof:
            return bars[:0]
        sloping = np.abs(lines[:, 1, 0] - lines[:, 0, 0]) > 1e-6 * self.skeleton.lengths
        runs_left = lines[:, 1, 0] < lines[:, 0, 0]
        bars = np.where(runs_left[:, None], bars[:, ::-1], bars)[sloping]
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
            for side, posts in self._posts.items():
                pressure = wind_on(weather, np.full(1, 90.0), side == -WINDS[case], False)
                push = -side * pressure * self.part.bay * self.skeleton.lengths[posts]
                np.add.at(loads[:, 0], self.skeleton.bars[posts], push[:, None] / 2)
        return loads

    @lazy
    def _posts(self) -> dict[int, Ints]:
        """Any upright bars furthest to the left (-1) or right, unless they lie against a wall."""
        skeleton = self.skeleton
        held = set(skeleton.held.tolist())
        posts = {}
        for side in (-1, 1):
            out = side * skeleton.lines[..., 0]
            furthest = (side * self.nodes[:, 0]).max()
            outermost = (out.min(axis=1) > furthest - 0.02 * skeleton.lengths).nonzero()[0]
            if free := [i for i in outermost if not held.issuperset(skeleton.bars[i].tolist())]:
                posts[side] = np.array(free)
        return posts

    @lazy
    def _supported_nodes(self) -> list[int]:
        """The supported nodes of a plane frame, from left to right."""
        if not self._is_plane:
            return []
        return sorted(set(self.skeleton.held.tolist()), key=lambda i: tuple(self.nodes[i]))

    def passed_down(self, loads: Floats) -> Floats:
        forces = self.skeleton.solve(loads) or self.skeleton.elastic(loads)
        return -forces.reactions[self._supported_nodes][:, [0, -1]]

    def anchors(self) -> tuple[Point, ...]:
        return tuple(as_point(self.nodes[i]) for i in self._supported_nodes)

    def with_nodes(self, points: Floats) -> Frame:
        places = (points.round(9) + 0.0).tolist()  # adding 0.0 turns -0.0 into 0.0
        return replace(self.part, nodes=dict(zip(self.part.nodes, places, strict=True)))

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

    def sizes(self) -> Sequence[Size[Frame]]:
        return self._sizes

    @lazy
    def _sizes(self) -> Sequence[Size[Frame]]:
        if not self._is_plane:
            return ()
        return frame_sizes(self.nodes, self.nodes[self._supported_nodes], self.with_nodes)

    def table(self, title: str) -> TextTable:
        make = table_of_nodes if title == "Nodes" else table_of_bars
        return make(self.part, self.skeleton)

    def open_nodes(self) -> Floats:
        return self.nodes if self._is_plane else np.empty((0, 2))

    def node_at(self, point: Point, reach: float = 1e-6) -> str | None:
        part = self.part
        name = min(part.nodes, key=lambda each: math.dist(part.nodes[each][:2], point))
        return name if self._is_plane and math.dist(part.nodes[name], point) <= reach else None

    def _with_only(
        self, nodes: Mapping[str, tuple[float, ...]], bars: Sequence[tuple[str, str]]
    ) -> Frame:
        """The frame with only these bars, and the nodes and settings that belong to them."""
        part = self.part
        used = set(itertools.chain(*bars))
        labels = _labels_of(bars)
        stiffness = {key: value for key, value in (part.stiffness or {}).items() if key in labels}
        return replace(
            part,
            nodes={name: point for name, point in nodes.items() if name in used},
            bars=tuple(bars),
            supports={name: kind for name, kind in part.supports.items() if name in used},
            tension_only=tuple(bar for bar in part.tension_only if "-".join(bar) in labels),
            stiffness=stiffness or None,
        )

    def with_bar(self, ends: Sequence[Point]) -> Frame:
        """The frame with a bar between two points; or, if it has one there, without it."""
        part = self.part
        nodes = dict(part.nodes)
        names = []
        for end in ends:
            name = self.node_at(end) or _unused_name(nodes)
            nodes.setdefault(name, end)
            names.append(name)
        bars = [bar for bar in part.bars if set(bar) != set(names)]
        if len(bars) == len(part.bars):
            bars.append((names[0], names[1]))
        return self._with_only(nodes, bars)

    def with_corner(self, near: Point, reach: float) -> Frame | None:
        """The frame with the next kind of support at a node, or with a new node in a bar."""
        part = self.part
        if name := self.node_at(near, 2 * reach):
            supports = dict(part.supports)
            if following := NEXT_SUPPORT.get(supports.get(name)):
                supports[name] = following
            else:
                del supports[name]
            return replace(part, supports=supports)
        distance = distance_to(self.pick_lines(), np.array(near))
        if not self._is_plane or distance.min() > reach:
            return None
        first, last = map(as_point, self.pick_lines()[distance.argmin()])
        middle = tidy((first[0] + last[0]) / 2), tidy((first[1] + last[1]) / 2)
        frame = part
        for ends in ([first, middle], [middle, last], [first, last]):
            frame = FrameBehaviour(frame).with_bar(ends)
        return frame

    def without_handle(self, handle: str) -> Frame | None:
        word, _, name = handle.partition(" ")
        if word != "node":
            return None
        return self._with_only(self.part.nodes, [bar for bar in self.part.bars if name not in bar])

    def _with_node(self, name: str, point: tuple[float, ...]) -> Frame:
        """The frame with one node moved. Only that node and its own bars need be checked."""
        part = self.part
        nodes = Table({**dict(part.nodes.items()), **NODES.clean({name: point})})
        moved = replace_unchecked(part, nodes=nodes)
        _check_bars(moved.nodes, [bar for bar in part.bars if name in bar])
        return moved

    def _node_handle(self, name: str) -> Handle[Frame]:
        part = self.part

        def move(to: Point, grid: Grid) -> Frame:
            x, y = grid.attract(to) if name in part.supports else grid.snap_point(to)
            return self._with_node(name, (x, *part.nodes[name][1:-1], y))

        at = part.nodes[name][0], part.nodes[name][-1]
        return Handle(f"node {name}", f"Node {name}", at, coordinates(at), move, None, "edge")

    def handles_like(self, key: str) -> Sequence[Handle[Frame]]:
        word, _, name = key.partition(" ")
        if word == "node" and name in self.part.nodes:
            return [self._node_handle(name)]
        return self.handles()

    def handles(self) -> Sequence[Handle[Frame]]:
        heights = self.nodes[:, -1]
        low = float(heights.min())
        top = self.nodes[heights.argmax()]
        above = float(top[-1]) + 0.05 * float(np.ptp(self.nodes, axis=0).max())

        def lift(to: Point, grid: Grid) -> Frame:
            points = self.nodes.copy()
            rise = grid.snap(to[1] - above + top[-1] - low)
            if rise <= 0 or top[-1] == low:
                raise ModelError("a frame needs some height")
            points[:, -1] = low + (heights - low) * rise / (top[-1] - low)
            return self.with_nodes(points)

        rise = Handle(
            "rise", "Rise", (float(top[0]), above), metres(top[-1] - low), lift, (0.0, 1.0)
        )
        return [rise, *map(self._node_handle, self.part.nodes)]


def _check_bars(nodes: Mapping[str, tuple[float, ...]], bars: Sequence[tuple[str, str]]) -> None:
    seen: set[frozenset[str]] = set()
    for first, last in bars:
        if math.dist(nodes[first], nodes[last]) < 1e-6 or {first, last} in seen:
            raise ModelError(f"bar {first}-{last} has no length, or is given twice.", ("bars",))
        seen.add(frozenset((first, last)))


@functools.lru_cache(maxsize=16)
def _wiring(
    names: tuple[str, ...],
    bars: tuple[tuple[str, str], ...],
    supports: tuple[tuple[str, str], ...],
    stiffness: Mapping[str, float] | None,
    tension_only: tuple[tuple[str, str], ...],
    dimensions: int,
) -> tuple[Ints, Ints, Floats, Floats, Flags]:
    """The fields of a `Skeleton` after its nodes. They stay as they are while the nodes move."""
    number = {name: i for i, name in enumerate(names)}
    restraints = [
        (number[name], axis) for name, kind in supports for axis in HOLDS[kind][dimensions - 2]
    ]
    held, axes = np.array(restraints, dtype=np.intp).reshape(-1, 2).T
    given = stiffness or {}
    slack = {*tension_only, *(bar[::-1] for bar in tension_only)}
    return (
        np.array([(number[first], number[last]) for first, last in bars]),
        held,
        np.eye(dimensions)[axes],
        np.array([given.get(f"{a}-{b}", given.get(f"{b}-{a}", 1.0)) for a, b in bars]),
        np.array([bar in slack for bar in bars]),
    )


def _labels_of(bars: Sequence[tuple[str, str]]) -> set[str]:
    """The labels of these bars, read from either end: "A-B" and "B-A"."""
    return {f"{a}-{b}" for bar in bars for a, b in itertools.permutations(bar)}


def _unused_name(nodes: Mapping[str, object]) -> str:
    """The first of A to Z, then A' to Z' and so on, that no node has."""
    names = (letter + "'" * n for n in itertools.count() for letter in string.ascii_uppercase)
    return next(name for name in names if name not in nodes)
