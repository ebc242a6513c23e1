"""One scene of a study: the stones where they have gone, beside the study's chart."""

import functools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from statics.analysis.collapse.pose import Pose
from statics.base.drawing import (
    USUAL_ROOM,
    Area,
    Arrows,
    Drawing,
    Label,
    Layer,
    Marks,
    PiercedArea,
    Room,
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
from statics.masonry.walls import in_walls
from statics.mechanics.combinations import Combination, factor_on
from statics.model.model import Model
from statics.parts.roles import drawing_of, editing_of
from statics.results.assessment import Assessment
from statics.results.doubts.doubt import still_open
from statics.views.diagrams import masonry, thrust
from statics.views.diagrams.part_names import name_label, named_stones
from statics.views.diagrams.sheet import NO_DETAILS, Details, Sheet, Words
from statics.views.studies.catalogue import filmed
from statics.views.studies.film import Film, Scene

# More loads than this are gathered stone by stone, and not labelled.
FEW_LOADS = 6
MOST_MARKS = 40


class Still(Sheet):
    """The sheet that shows one scene of a film, worded in the units of the moment."""

    editable = False

    def __init__(self, model: Model, film: Film, index: int) -> None:
        self.model = model
        self.film = film
        self.index = index
        self.scene = film.scenes[index]
        self.words = self.scene.words

    def words_with(self, details: Details) -> Words:
        """The scene's words, which are doubtful whenever the model's verdict is."""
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
        caption = self._starting_from(self.film.caption, [self.scene.held])
        return Drawing(tuple(layers), _box(self.film), "m", caption)

    def part_names(self) -> list[Label]:
        pose = self.scene.pose
        labels = []
        for member, stone, side in named_stones(pose.assembly):
            at = pose.carry(pose.assembly.centroid[stone, None], bodies=stone)
            labels.append(name_label(member.part.name, _tipped(self.scene, at)[0], side))
        return labels

    def forces(self, details: Details = NO_DETAILS, room: Room = USUAL_ROOM) -> Drawing:
        chart = self.film.chart.drawing(self.scene.plotted)
        if not chart.caption:
            return chart
        return replace(chart, caption=self._starting_from(chart.caption, self.film.held))

    def _starting_from(self, caption: str, held: Sequence[Combination]) -> str:
        """A caption that names the loads that the study starts from, if the model has others."""
        analysis = self.film.masonry_analysis
        loadings = {
            tuple(factor_on(each, case) for case in analysis.cases)
            for each in (*held, *analysis.combinations)
        }
        if len(loadings) == 1:
            return caption
        names = " and ".join(f"“{each.name}”" for each in held)
        return f"{caption}, with {'the worse of ' if len(held) > 1 else ''}{names}"


def _layers(film: Film, scene: Scene) -> list[Layer]:
    pose = scene.pose
    analysis = film.masonry_analysis
    assembly = analysis.assembly
    layers = [*masonry.ground(_on_ground(pose)), *_stones(pose)]
    for roof in analysis.roofs:
        bearings = analysis.on_bearings(roof, np.zeros((len(editing_of(roof).anchors()), 2)))
        roof_layers = drawing_of(roof).layers(scene.roofed)
        # The points are complex numbers here, so that one product turns and stretches the roof.
        was = bearings.at @ (1, 1j)
        now = pose.carrying(bearings).at @ (1, 1j)
        if len(was) < 2:
            layers += roof_layers
            continue
        ride = functools.partial(_between, was[[0, -1]], now[[0, -1]])
        layers += [mapped(layer, ride) for layer in roof_layers]
    if len(pose.bars):
        layers += [Segments("tie", pose.bars), Marks("anchor", pose.bars.reshape(-1, 2))]
    held = analysis.forces(scene.held)
    own = len(assembly.weight)  # the stones' own weights come first
    carried = Forces(held.stone[own:], held.at[own:], held.force[own:])
    layers += _arrows("spread", pose, carried, 0.04) + _arrows("load", pose, scene.growing, 0.11)
    if scene.state is not None:
        # A wall's flow is traced through its stones as they were drawn.
        is_at_rest = bool(np.abs(pose.shift).max() < 1e-3 * assembly.extent)
        layers += thrust.lines(scene.state, flow=is_at_rest) + thrust.resistance(scene.state)
        if not scene.tilt:
            layers += thrust.reactions(scene.state)
    # Where a wall gives way at many joints, their marks would hide it.
    if scene.sliding is not None and 0 < len(scene.sliding) <= MOST_MARKS:
        layers.append(Segments("slides", pose.ends[scene.sliding]))
    if scene.hinges is not None and 0 < len(scene.hinges) <= MOST_MARKS:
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
    """The outlines of some stones of a part, merged where they touch."""
    if len(stones) == len(member.work.volume):
        return [PiercedArea.of("stone", member.work.outline, member.work.openings)]
    near = 1e-6 * float(np.ptp(member.work.box))
    grown = shapely.buffer(member.work.polygons[list(stones)], near, join_style="mitre")
    pieces = shapely.get_parts(shapely.simplify(shapely.union_all(grown), near))
    return [PiercedArea.of("stone", ring_of(piece), holes_of(piece)) for piece in pieces]


def _stones(pose: Pose) -> list[Layer]:
    """The stones where they have gone. Those that move together are drawn as one piece."""
    assembly = pose.assembly
    layers: list[Layer] = []
    places = np.column_stack([pose.turn, pose.shift / assembly.extent])
    is_walled = in_walls(assembly)
    if is_walled.any():
        layers += _wall_stones(pose, [x for x in assembly.members if is_walled[x.stones.start]])
    for member in (x for x in assembly.members if not is_walled[x.stones.start]):
        own = places[member.stones]
        first = member.stones.start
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


def _wall_stones(pose: Pose, blocks: Sequence[Member]) -> list[Layer]:
    """Single stones where they have gone, all carried at once."""
    counts = [len(block.work.outline) for block in blocks]
    corners = np.concatenate([block.work.outline for block in blocks])
    carried = pose.carry(corners, np.repeat([block.stones.start for block in blocks], counts))
    return [Area("stone", ring) for ring in np.split(carried, np.cumsum(counts)[:-1])]


def _arrows(role: str, pose: Pose, forces: Forces, longest: float) -> list[Layer]:
    """Arrows for the forces. The greatest is `longest` times the model's extent."""
    forces = pose.carrying(forces)
    few = len(forces.stone) <= FEW_LOADS
    size = length(forces.force)
    if few:  # the halves of a load on a joint are one again
        same = length(forces.at[:, None] - forces.at) < 1e-3 * pose.assembly.extent
        group = same.argmax(axis=1) if len(same) else forces.stone
    else:
        group = forces.stone
    weight = totals(group, size)
    acts = weight > 0
    if not acts.any():
        return []
    at = totals(group, forces.at * size[:, None])[acts] / weight[acts, None]
    force = totals(group, forces.force)[acts]
    size = length(force)
    if not few:
        longest *= 0.6
    reach = longest * pose.assembly.extent * np.sqrt(size / max(size.max(), 1e-300))
    tails = at - unit(force) * reach[:, None]
    arrows = segments(tails, at)
    if role != "load":
        return [Arrows(role, arrows)]
    if not few:
        return [Arrows("wind", arrows)]
    labels = [
        Label("load", figure(float(each), "kN"), as_point(tail), as_point(-way))
        for each, tail, way in zip(size, tails, unit(force), strict=True)
    ]
    return [Arrows(role, arrows), *labels]


def _table_top(scene: Scene) -> Floats:
    """The two ends of the table that a tilted model stands on."""
    assembly = scene.pose.assembly
    left, low = assembly.boxes[:, 0].min(axis=0)
    right = assembly.boxes[:, 1, 0].max()
    margin = 0.06 * assembly.extent
    return np.array([(left - margin, low - 0.4 * margin), (right + margin, low - 0.4 * margin)])


def _table(scene: Scene) -> list[Layer]:
    top = _table_top(scene)
    under = top[::-1] - (0.0, 0.02 * scene.pose.assembly.extent)
    return [Area("table", np.vstack([top, under]))]


def _pivot(scene: Scene) -> Floats:
    """The point that the table tips about: its lower edge on the side that goes down."""
    left, right = _table_top(scene)
    corner = right if scene.tilt > 0 else left
    return np.asarray(corner - (0.0, 0.02 * scene.pose.assembly.extent))


def _tipped(scene: Scene, points: Floats) -> Floats:
    cosine, sine = math.cos(scene.tilt), math.sin(scene.tilt)
    pivot = _pivot(scene)
    return np.asarray((points - pivot) @ np.array([(cosine, -sine), (sine, cosine)]) + pivot)


def _floor(scene: Scene) -> list[Layer]:
    """The level floor under the tilting table, with the angle between them."""
    (left, _), (right, _) = _table_top(scene)
    x, y = _pivot(scene)
    far = left if scene.tilt > 0 else right
    layers: list[Layer] = [Segments("dimension", np.array([[(left, y), (right, y)]]))]
    if scene.tilt:
        at = x + 0.85 * (far - x), y
        layers.append(Label("name", figure(abs(math.degrees(scene.tilt)), "°"), at, (0.0, -1.0)))
    return layers


@functools.lru_cache(maxsize=2)
def _box(film: Film) -> tuple[float, float, float, float]:
    """One box for the whole film, so that the view keeps still."""
    assembly = film.masonry_analysis.assembly
    points = []
    roofs = [drawing_of(roof).pick_lines().reshape(-1, 2) for roof in film.masonry_analysis.roofs]
    margin = 0.09 * assembly.extent
    for scene in (film.scenes[0], film.scenes[film.start], film.scenes[-1]):
        corners = [
            scene.pose.carry(m.work.corners, m.stones.start + m.work.corner_stone)
            for m in assembly.members
        ]
        points.append(_tipped(scene, np.concatenate([*corners, *roofs, _table_top(scene)])))
    left, bottom, right, top = box_around(np.concatenate(points))
    return left, bottom - margin * 0.7, right, top + margin


def still_of(assessment: Assessment) -> Still:
    """The scene at which the model's study stands, worked out here and now."""
    assert assessment.model.study is not None
    *_, film = filmed(assessment.masonry_analysis, assessment.model.study)
    assert isinstance(film, Film)
    return Still(assessment.model, film, film.index(assessment.model.study.at))
