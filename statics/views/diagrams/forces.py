"""Draws the force diagram of one arch, of one block, and of a whole section as one polygon."""

from dataclasses import replace

import numpy as np

from statics.base.drawing import (
    Area,
    Arrows,
    Box,
    Drawing,
    Label,
    Layer,
    Marks,
    Polyline,
    Segments,
    box_around,
)
from statics.base.geometry import Floats, as_point, length, segments
from statics.base.units import figure
from statics.masonry.assembly import Member
from statics.masonry.state import State
from statics.views.diagrams.figures import Figures, WholePolygon, closed_polygon, whole_polygon
from statics.views.diagrams.force_diagram import ForceDiagram, ForceMap
from statics.views.diagrams.lens import lens_on_pole
from statics.views.diagrams.numbering import numbered_fan
from statics.views.load_path.bodies import Body


def _beside(role: str, line: Floats, away_from: Floats, prefix: str = "") -> Label:
    """A force's size, written on the side of its line that faces away from a point."""
    start, end = (complex(*point) for point in line.tolist())
    middle = (start + end) / 2
    size = abs(end - start)
    side = (end - start) / max(size, 1e-300) * -1j
    if (side.conjugate() * (middle - complex(*away_from.tolist()))).real < 0:
        side = -side
    text = prefix + figure(size, "kN")
    return Label(role, text, (middle.real, middle.imag), (side.real, side.imag))


def _longer_side(box: Box) -> float:
    return max(box[2] - box[0], box[3] - box[1])


def with_pole(
    figures: Figures,
    region: Floats | None,
    stale: bool,
    spans: bool,
    caption: str,
    letters: tuple[str, str] = ("", ""),
) -> Drawing:
    """The force diagram of one part: its load line, rays and pole.

    `region` is where the pole may lie, and is drawn faintly if it is `stale`. A part that `spans`
    has its thrust dimensioned. `letters` are those of its first and last rays, if it has any.
    """
    load_line = figures.load_line
    pole = figures.pole
    rays = figures.rays
    points = np.concatenate([load_line, pole[None]])
    layers: list[Layer] = [Area("fan", points), Segments("ray", rays)]
    if region is not None:
        region = region + load_line[0]
        layers.append(Area("stale region" if stale else "region", region))
        is_near = length(region - pole) < 0.6 * _longer_side(box_around(points))
        points = np.concatenate([points, region[is_near]])

    total = load_line[[0, -1]]
    end_rays = segments(pole, total)
    loads = f"loads {figure(float(length(total[1] - total[0])), 'kN')}"
    inside = (total.sum(axis=0) + pole) / 3
    layers += [
        Segments("end ray", end_rays),
        Segments("load line", segments(load_line[:-1], load_line[1:])),
        Marks("division", load_line),
        Label("load", loads, as_point(total[total[:, 1].argmax()]), (0.0, 1.0)),
    ]
    for ray, letter in zip(end_rays, letters, strict=True):
        # Nothing may bear on the top of a pier, and then that ray has no length.
        if letter:
            layers.append(_beside("letter", ray, inside, f"{letter} "))
        elif spans or np.ptp(ray, axis=0).any():
            layers.append(_beside("thrust", ray, inside))
    if spans:
        box = box_around(points)
        level = box[1] - 0.05 * _longer_side(box)
        ends = np.array([(pole[0], level), (0.0, level)])
        thrust = f"thrust {figure(-pole[0], 'kN')}"
        points = np.concatenate([points, ends])
        layers += [
            Segments("dimension", np.array([ends, [pole, ends[0]], [load_line[0], ends[1]]])),
            Marks("tick", ends),
            Label("thrust", thrust, (float(pole[0]) / 2, level), (0.0, -1.0)),
        ]
    if spans and (lens := lens_on_pole(pole, load_line)):
        layers += [
            *lens.layers(),
            Segments("ray", lens.lines(rays)),
            Segments("load line", lens.lines(segments(load_line[:-1], load_line[1:]))),
            Marks("division", lens.points(load_line)),
            Marks("small pole", lens.enlarged(pole[None])),
        ]
        points = np.vstack([points, lens.centre + np.array([lens.radius, 0.0])])
    layers.append(Marks("pole", pole[None]))
    return Drawing(tuple(layers), box_around(points), "kN", caption)


class Fan(ForceDiagram):
    """The diagram of `with_pole` for a body."""

    def __init__(
        self, figures: Figures, body: Body, numbered: bool, letters: tuple[str, str] = ("", "")
    ) -> None:
        self._figures = figures
        self._letters = letters
        self._body = body
        self._numbered = numbered

    def drawing(self, caption: str, region: Floats | None = None, stale: bool = False) -> Drawing:
        figures = self._figures
        drawing = with_pole(figures, region, stale, self._body.spans, caption, self._letters)
        if not self._numbered:
            return drawing
        loads = segments(figures.load_line[:-1], figures.load_line[1:])
        numbers = numbered_fan(figures.pole, figures.load_line, loads, rays=self._body.spans)
        return replace(drawing, layers=(*drawing.layers, *numbers))

    def map(self) -> ForceMap:
        body = self._body
        line = self._figures.load_line
        loads = segments(line[body.course], line[body.course + 1])
        return ForceMap(body.joints, self._figures.rays[body.joint_cut], body.stones, loads)

    def lit_stone(self, stone: int) -> list[Layer]:
        """A stone's load, and the triangle that this closes with the two rays beside it."""
        found = self.map()
        loads = found.loads[found.stones == stone]
        triangles = (Area("lit", np.vstack([load, self._figures.pole])) for load in loads)
        return [*triangles, *super().lit_stone(stone)]


class BlockPolygon(ForceDiagram):
    """The closed polygon of the forces on a single stone."""

    def __init__(self, state: State, member: Member) -> None:
        self._corners = closed_polygon(state, member)
        self._member = member

    def drawing(self, caption: str) -> Drawing:
        return _closed(self._corners, caption)

    def map(self) -> ForceMap:
        sides = segments(self._corners[:-1], self._corners[1:])
        return ForceMap(
            self._member.joints, sides[1:], np.array([self._member.stones.start]), sides[:1]
        )


class OnePolygon(ForceDiagram):
    """Every load of a section on one line, closed by the reactions."""

    def __init__(self, state: State) -> None:
        self._members = state.assembly.members
        self.polygon = whole_polygon(state)

    def drawing(self, caption: str) -> Drawing:
        return _of_whole(self.polygon, caption)

    def map(self) -> ForceMap:
        whole = self.polygon
        firsts = {member: ray for ray, member in reversed([*enumerate(whole.ray_member.tolist())])}
        cut = [x for x in self._members if x.number in firsts]
        joints = np.concatenate([whole.stones[:0], *(x.joints[x.cut >= 0] for x in cut)])
        rays = np.concatenate(
            [whole.stones[:0], *(firsts[x.number] + x.cut[x.cut >= 0] for x in cut)]
        )
        loads = segments(whole.load_line[:-1], whole.load_line[1:])
        return ForceMap(joints, whole.rays[rays], whole.stones, loads)


def _closed(polygon: Floats, caption: str) -> Drawing:
    """A closed polygon that begins with a load, and goes on with the forces in the joints."""
    sides = segments(polygon[:-1], polygon[1:])
    has_length = length(sides[:, 1] - sides[:, 0]) > 1e-6 * np.ptp(polygon)
    has_length[0] = False
    centre = polygon.mean(axis=0)
    layers: tuple[Layer, ...] = (
        Arrows("load", sides[:1]),
        Arrows("reaction", sides[has_length]),
        _beside("load", sides[0], centre, "loads "),
        *(_beside("reaction", side, centre) for side in sides[has_length]),
    )
    return Drawing(layers, box_around(polygon), "kN", caption)


def _of_whole(polygon: WholePolygon, caption: str) -> Drawing:
    load_line = polygon.load_line
    reactions = segments(polygon.reactions[:-1], polygon.reactions[1:])
    slants = np.diff(load_line[:, 0]) != 0
    turns = slants[:-1] | slants[1:]
    last = np.diff(polygon.ray_member, append=-1) != 0
    outer = last | (polygon.ray_cut == 0)
    total = f"loads {figure(float(length(load_line[-1] - load_line[0])), 'kN')}"
    layers: list[Layer] = [
        Segments("ray", polygon.rays[~outer]),
        Segments("part ray", polygon.rays[outer]),
        Polyline("load line", load_line[np.concatenate([[True], turns, [True]])]),
        Marks("division", polygon.rays[outer, 1]),
        Arrows("reaction", reactions),
        Label("load", total, as_point(load_line[0]), (0.0, 1.0)),
    ]
    if len(reactions) <= 12:
        away = np.array([load_line[:, 0].min() - np.ptp(load_line), 0.0])
        layers += [_beside("reaction", side, away) for side in reactions]
    points = np.concatenate([load_line, polygon.rays[:, 0], polygon.reactions])
    return Drawing(tuple(layers), box_around(points), "kN", caption)
