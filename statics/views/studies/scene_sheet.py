"""One scene of a study: the stones where they have gone, beside the study's chart."""

import functools
import math
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from statics.analysis.collapse.pose import Pose
from statics.base.drawing import (
    Area,
    Arrows,
    Drawing,
    Label,
    Layer,
    Marks,
    PiercedArea,
    Segments,
    box_around,
    mapped,
)
from statics.base.geometry import Floats, as_point, length, segments, totals, unit
from statics.base.handles import Handle
from statics.base.outlines import holes_of, ring_of
from statics.base.units import figure
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Forces
from statics.model.model import Model
from statics.parts.roles import drawing_of, editing_of
from statics.results.assessment import Assessment
from statics.results.doubts.doubt import still_open
from statics.views.diagrams import masonry, thrust
from statics.views.diagrams.sheet import NO_DETAILS, Details, Sheet, Words
from statics.views.studies.catalogue import filmed
from statics.views.studies.film import Film, Scene

# More loads than this are gathered stone by stone, and not labelled.
FEW_LOADS = 6


class Still(Sheet):
    editable = False

    def __init__(self, model: Model, film: Film, index: int) -> None:
        self.model, self.film, self.index = model, film, index
        self.scene = film.scenes[index]
        self.words = self.scene.words

    def words_with(self, details: Details) -> Words:
        """Its tick takes on trust whatever the model's verdict does."""
        doubts = details.judgement.doubts if details.judgement else ()
        return replace(self.words, doubtful=bool(self.words.stands and still_open(doubts)))

    def handles(self) -> list[Handle[Model]]:
        def of_model(handle: Handle[Any]) -> Handle[Model]:
            return replace(handle, move=lambda *to: replace(self.model, study=handle.move(*to)))

        return [of_model(handle) for handle in self.film.handles(self.scene)]

    def section(self, details: Details = NO_DETAILS) -> Drawing:
        layers = _layers(self.film, self.scene)
        if self.film.scenes[0].tilt or self.film.scenes[-1].tilt:
            layers = [
                mapped(x, functools.partial(_tipped, self.scene))
                for x in layers + _table(self.scene)
            ]
            layers += _floor(self.scene)
        return Drawing(tuple(layers), _box(self.film), "m", self.film.caption)

    def forces(self, details: Details = NO_DETAILS) -> Drawing:
        return self.film.chart.drawing(self.scene.plotted)


def _layers(film: Film, scene: Scene) -> list[Layer]:
    pose, loading = scene.pose, film.loading
    assembly = loading.assembly
    layers = masonry.ground(_on_ground(pose)) + _stones(pose)
    for roof in loading.roofs:
        bearings = loading.on_bearings(roof, np.zeros((len(editing_of(roof).anchors()), 2)))
        ends, now = bearings.at @ (1, 1j), pose.carrying(bearings).at @ (1, 1j)
        if len(ends) < 2:
            layers += drawing_of(roof).layers(scene.roofed)
            continue
        ride = functools.partial(_between, ends[[0, -1]], now[[0, -1]])
        layers += [mapped(layer, ride) for layer in drawing_of(roof).layers(scene.roofed)]
    if len(pose.bars):
        layers += [Segments("tie", pose.bars), Marks("anchor", pose.bars.reshape(-1, 2))]
    held, own = loading.forces(scene.held), len(assembly.weight)
    carried = Forces(held.stone[own:], held.at[own:], held.force[own:])
    layers += _arrows("spread", pose, carried, 0.04) + _arrows("load", pose, scene.growing, 0.11)
    if scene.state is not None:
        layers += thrust.lines(scene.state) + ([] if scene.tilt else thrust.reactions(scene.state))
    if scene.sliding is not None and len(scene.sliding):
        layers.append(Segments("slides", pose.ends[scene.sliding]))
    if scene.hinges is not None and len(scene.hinges):
        layers.append(Marks("hinge", scene.hinges))
    return layers


def _on_ground(pose: Pose) -> Assembly:
    """The assembly with its joints where their far faces are, which for some is the ground."""
    return replace(pose.assembly, joints=pose.assembly.joints.but(lines=pose.faces[1]))


def _between(was: np.ndarray, now: np.ndarray, points: Floats) -> Floats:
    """Points that go with the line between two others, as a roof does with its bearings."""
    z = now[0] + (points @ (1, 1j) - was[0]) * (now[1] - now[0]) / (was[1] - was[0])
    return np.stack([z.real, z.imag], axis=-1)


@functools.lru_cache(maxsize=256)
def _outlines(member: Member, stones: tuple[int, ...]) -> list[Area]:
    """Of some stones of a part, taken together."""
    if len(stones) == len(member.work.volume):
        return [PiercedArea.of("stone", member.work.outline, member.work.openings)]
    near = 1e-6 * float(np.ptp(member.work.box))
    grown = shapely.buffer(member.work.polygons[list(stones)], near, join_style="mitre")
    pieces = shapely.get_parts(shapely.simplify(shapely.union_all(grown), near))
    return [PiercedArea.of("stone", ring_of(piece), holes_of(piece)) for piece in pieces]


def _stones(pose: Pose) -> list[Layer]:
    assembly, layers = pose.assembly, list[Layer]()
    places = np.column_stack([pose.turn, pose.shift / assembly.extent])
    for member in assembly.members:
        own, first = places[member.stones], member.stones.start
        starts = np.flatnonzero(np.abs(np.diff(own, axis=0, prepend=np.inf)).max(axis=1) > 1e-5)
        for run in np.split(np.arange(len(own)), starts[1:]):
            carry = functools.partial(pose.carry, bodies=first + run[0])
            layers += [mapped(area, carry) for area in _outlines(member, tuple(run.tolist()))]
        if len(starts) == 1:
            layers += [
                mapped(x, functools.partial(pose.carry, bodies=first)) for x in member.work.trim
            ]
        if np.abs(own - (1, 0)).max() > 1e-4:
            layers.append(Area("before", member.work.outline))
    closed = np.abs(pose.openings).max(axis=1) < 1e-5 * assembly.extent
    return [*layers, Segments("joint", pose.ends[closed])]


def _arrows(role: str, pose: Pose, forces: Forces, longest: float) -> list[Layer]:
    forces, few = pose.carrying(forces), len(forces.stone) <= FEW_LOADS
    at, force, size = forces.at, forces.force, length(forces.force)
    if few:  # the halves of a load on a joint are one again
        same = length(forces.at[:, None] - forces.at) < 1e-3 * pose.assembly.extent
        group = same.argmax(axis=1) if len(same) else forces.stone
    else:
        group = forces.stone
    weight = totals(group, size)
    acts = weight > 0
    if not acts.any():
        return []
    at = totals(group, at * size[:, None])[acts] / weight[acts, None]
    force = totals(group, force)[acts]
    size = length(force)
    reach = (
        longest
        * (1 if few else 0.6)
        * pose.assembly.extent
        * np.sqrt(size / max(size.max(), 1e-300))
    )
    tails = at - unit(force) * reach[:, None]
    labels = [
        Label("load", figure(float(each), "kN"), as_point(tail), as_point(-way))
        for each, tail, way in zip(size, tails, unit(force), strict=True)
        if few and role == "load"
    ]
    return [
        Arrows(role if few else "wind" if role == "load" else role, segments(tails, at)),
        *labels,
    ]


def _table_top(scene: Scene) -> Floats:
    assembly = scene.pose.assembly
    (left, low), right = assembly.boxes[:, 0].min(axis=0), assembly.boxes[:, 1, 0].max()
    margin = 0.06 * assembly.extent
    return np.array([(left - margin, low - 0.4 * margin), (right + margin, low - 0.4 * margin)])


def _table(scene: Scene) -> list[Layer]:
    top = _table_top(scene)
    under = top[::-1] - (0.0, 0.02 * scene.pose.assembly.extent)
    return [Area("table", np.vstack([top, under]))]


def _pivot(scene: Scene) -> Floats:
    """The table tips about its lower edge on the side that goes down."""
    return np.asarray(
        _table_top(scene)[int(scene.tilt > 0)] - (0.0, 0.02 * scene.pose.assembly.extent)
    )


def _tipped(scene: Scene, points: Floats) -> Floats:
    cosine, sine, pivot = math.cos(scene.tilt), math.sin(scene.tilt), _pivot(scene)
    return np.asarray((points - pivot) @ np.array([(cosine, -sine), (sine, cosine)]) + pivot)


def _floor(scene: Scene) -> list[Layer]:
    (left, _), (right, _) = _table_top(scene)
    (x, y), far = _pivot(scene), left if scene.tilt > 0 else right
    layers: list[Layer] = [Segments("dimension", np.array([[(left, y), (right, y)]]))]
    if scene.tilt:
        at = x + 0.85 * (far - x), y
        layers.append(Label("name", figure(abs(math.degrees(scene.tilt)), "°"), at, (0.0, -1.0)))
    return layers


@functools.lru_cache(maxsize=2)
def _box(film: Film) -> tuple[float, float, float, float]:
    """One box for the whole film, so that the view keeps still."""
    assembly, points = film.loading.assembly, []
    roofs = [drawing_of(roof).pick_lines().reshape(-1, 2) for roof in film.loading.roofs]
    margin = 0.09 * assembly.extent
    for scene in (film.scenes[0], film.scenes[film.start], film.scenes[-1]):
        corners = [
            scene.pose.carry(m.work.corners, m.stones.start + m.work.corner_stone)
            for m in assembly.members
        ]
        points.append(_tipped(scene, np.concatenate([*corners, *roofs, _table_top(scene)])))
    left, bottom, right, top = box_around(np.concatenate(points))
    return left, bottom - margin * 0.7, right, top + margin


def still_of(result: Assessment) -> Still:
    """The scene at which the model's study stands, worked out here and now."""
    assert result.model.study is not None
    *_, film = filmed(result.masonry_analysis, result.model.study)
    assert isinstance(film, Film)
    return Still(result.model, film, film.index(result.model.study.at))
