"""One frame, rib, ribbed dome or spire in one combination, as it is drawn."""

import functools
import math

import numpy as np

from statics.analysis.frame_analysis import FrameAnalysis
from statics.base.drawing import Drawing, Label, Layer, Marks, Polyline, Room, Segments
from statics.base.geometry import Floats, as_point, length, right_of, segments, unit
from statics.base.lazy import lazy
from statics.base.units import figure
from statics.mechanics.combinations import Combination
from statics.mechanics.frames.bar_layers import MANY, by_force
from statics.mechanics.frames.bending import Bending
from statics.mechanics.frames.reciprocal import Reciprocal, reciprocal
from statics.model.model import View
from statics.parts.framed import Framed, Outcome, framed_of
from statics.parts.roles import drawing_of
from statics.parts.turned import Turned
from statics.views.diagrams import bar_forces, truss
from statics.views.diagrams.cremona import cremona, with_trial_pole
from statics.views.diagrams.roof_forces import of_rib

# An axonometric view looks down by this much.
LOOKING_DOWN = math.radians(28)
# About so many letters of a caption fit a pane that is 420 pixels wide.
CAPTION_LETTERS = 64
# How many times further from its bar a space's letter stands, when a force lies between them.
STAND_BACK = 2.0


def projection(view: View) -> Floats:
    """The 3 × 2 matrix that takes a point in space to the page."""
    if view.projection != "axonometric":
        upwards = 2 if view.projection == "elevation" else 1
        return np.eye(3)[:, [0, upwards]]
    cosine = math.cos(math.radians(view.turn))
    sine = math.sin(math.radians(view.turn))
    down = math.sin(LOOKING_DOWN)
    return np.array([(cosine, sine * down), (-sine, cosine * down), (0.0, math.cos(LOOKING_DOWN))])


class Framework:
    def __init__(
        self, frame_analysis: FrameAnalysis, part: Framed, combination: Combination, view: View
    ) -> None:
        self.frame_analysis = frame_analysis
        self.part = part
        self.combination = combination
        self._view = view
        framed = framed_of(part)
        self._nodes = framed.nodes
        self._size = float(np.ptp(self._nodes, axis=0).max())
        self.skeleton = framed.skeleton
        # Whether it is on the building in this combination.
        self.present = part in frame_analysis.present(combination)
        # Whether it is a space frame, with nodes in three dimensions.
        self.solid = self._nodes.shape[1] == 3
        ready = self.present and (frame_analysis.settled or not part.slow)
        self.outcome: Outcome | None = frame_analysis.outcome(part, combination) if ready else None
        self._forces = self.outcome.forces if self.outcome else None

    def flat(self, vectors: Floats) -> Floats:
        """Points or forces as they lie on the page."""
        return vectors @ projection(self._view) if self.solid else vectors

    @lazy
    def points(self) -> Floats:
        return self.flat(self._nodes)

    @lazy
    def lines(self) -> Floats:
        if self.skeleton is not None:
            return self.points[self.skeleton.bars]
        if not self.solid:
            return drawing_of(self.part).pick_lines()
        rim, apex = self.points[:-1], self.points[-1]
        return np.vstack([segments(rim, apex), segments(rim, np.roll(rim, 1, axis=0))])

    @lazy
    def _shown(self) -> np.ndarray | slice:
        """The bars to draw. In elevation, the far half of a symmetrical roof is hidden."""
        if not (self.part.slow and self.skeleton and self._view.projection == "elevation"):
            return slice(None)
        return np.flatnonzero(self.skeleton.lines[..., 1].sum(axis=1) < 1e-9)

    @lazy
    def _edge(self) -> np.ndarray:
        """The nodes nearest to the plane of the section, whose loads stand for the rest."""
        count = len(self._nodes)
        if not self.solid:
            return np.arange(0, count, 1 + count // 40)
        x, y = (self._nodes - self._nodes.mean(axis=0))[:, :2].T
        off = np.where(y < 0, -y / np.maximum(np.hypot(x, y), 1e-9), 2.0)
        return np.flatnonzero(off < off.min() + 1e-6)

    @lazy
    def reciprocal(self) -> Reciprocal | str:
        """Cremona's figure; or else why there is none, which may be left unsaid."""
        if self.solid or self.skeleton is None or self.outcome is None or self._forces is None:
            return ""
        return reciprocal(self.skeleton, self.outcome.loads, self._forces)

    @lazy
    def _construction(self) -> tuple[list[Layer], Floats | None]:
        """The construction that finds the reactions, and its first ray if it has a trial pole."""
        if self.solid or not (
            self._view.funicular and self.skeleton and self.outcome and self._forces
        ):
            return [], None
        return truss.construction(self.skeleton, self.outcome.loads, self._forces)

    def layers(self, focus: bool) -> list[Layer]:
        """Its bars and supports, and if it is in `focus` its loads, reactions and names too."""
        found = self.outcome
        skeleton = self.skeleton
        if not self.present:
            return [Segments("beyond", self.lines[self._shown])]
        if found is not None and found.bending is not None:
            rib = drawing_of(self.part).layers()
            if self._view.bar_forces:
                rib = rib + bar_forces.of_rib(self.points, found.bending, rib)
            return rib + self._bent(found.bending, focus)
        forces = None if self._forces is None else self._forces.bars[self._shown]
        layers = by_force(self.lines[self._shown], forces)
        if skeleton is not None and not self.solid:
            layers += [Marks("node", self.points), *truss.supports(skeleton, self._size)]
        elif skeleton is not None:
            layers.append(Marks("anchor", self.points[np.unique(skeleton.held)]))
        if self._view.bar_forces:
            layers += self._written_forces()
        if found is None or not focus:
            return layers
        layers += self.load_arrows() + self.reaction_arrows()
        if isinstance(self.reciprocal, Reciprocal) and len(self.reciprocal.names) <= truss.FEW:
            layers += truss.names_in(self.reciprocal, self._places(self.reciprocal))
        # Where the spaces name the bars, the nodes' names give their room to the bars' forces.
        if not (self._view.bar_forces and isinstance(self.reciprocal, Reciprocal)):
            layers += self.node_names()
        return layers + self._construction[0]

    def _places(self, found: Reciprocal) -> Floats:
        """Where the spaces are named. The outer ones stand back from the bars' forces."""
        if not self._view.bar_forces:
            return found.places
        outer, inner = np.split(found.places, [found.outer])
        middles = self.lines.mean(axis=1)
        nearest = middles[length(outer[:, None] - middles).argmin(axis=1)]
        return np.vstack([nearest + STAND_BACK * (outer - nearest), inner])

    def _written_forces(self) -> list[Layer]:
        """The force in each bar of a plane frame, or in one of each kind in a space frame."""
        if self._forces is None or self.skeleton is None:
            return []
        forces = self._forces.bars
        if not self.solid:
            return bar_forces.of_plane_frame(self.skeleton, forces)
        visible = np.zeros(len(forces), dtype=bool)
        visible[self._shown] = True
        turned = isinstance(self.part, Turned)
        return bar_forces.of_space_frame(self.skeleton, forces, self.lines, visible, turned=turned)

    def node_names(self) -> list[Layer]:
        """Labels with the names of the nodes, which the bars are called by."""
        if self.solid or self.skeleton is None or len(self.points) > truss.FEW // 2:
            return []
        away = unit(self.points - self.points.mean(axis=0))
        each = zip(self.skeleton.names, self.points, away, strict=True)
        return [Label("dimension", name, as_point(at), as_point(to)) for name, at, to in each]

    def load_arrows(self) -> list[Layer]:
        assert self.outcome is not None
        loads = self.outcome.loads
        few = int(loads.any(axis=1).sum()) <= 9
        shown = self._edge if len(self.points) > MANY else slice(None)
        role = "load" if few else "wind"
        reach = (0.1 if few else 0.05) * self._size
        at, forces = self.points[shown], self.flat(loads)[shown]
        return truss.arrows(role, at, forces, reach, few and not self.solid)

    def reaction_arrows(self) -> list[Layer]:
        if self._forces is None or self.solid:
            return []
        return truss.arrows(
            "reaction", self.points, self._forces.reactions, 0.13 * self._size, True
        )

    def _bent(self, found: Bending, focus: bool) -> list[Layer]:
        """The line of thrust of a rib that bends, which lies M/N from its axis."""
        outward = -right_of(unit(np.gradient(self.points, axis=0)))
        off = found.moment / np.where(found.axial < -1e-9, -found.axial, np.nan)
        off = np.where(np.abs(off) < 0.4 * self._size, off, np.nan)
        line = self.points + outward * off[:, None]
        feet = truss.arrows(
            "reaction", self.points[[0, -1]], found.reactions, 0.1 * self._size, True
        )
        return [Polyline("fine thrust", line[::2]), *(feet if focus else ())]

    def moving(self, phase: float) -> list[Layer]:
        """The bars of a mechanism at one moment of its swing. `phase` is in radians."""
        if self.outcome is None or self.skeleton is None or not self.skeleton.mechanisms:
            return []
        nodes = self._nodes + self.skeleton.motion * 0.05 * self._size * math.sin(phase)
        return [Segments("failing", self.flat(nodes)[self.skeleton.bars])]

    def bar(self, index: int) -> tuple[list[Layer], list[Layer], str]:
        """What lights up for a bar in the section and in the force diagram, and its figures."""
        assert self.skeleton is not None
        text = f"Bar {self.skeleton.labels[index]} of “{self.part.name}”"
        partner: list[Layer] = []
        if isinstance(found := self.reciprocal, Reciprocal):
            text += "  ·  " + "–".join(found.names[space] for space in found.sides[index])
            partner = [Segments("lit", found.lines[index][None]), Marks("lit", found.lines[index])]
        if self._forces is not None:
            force = float(self._forces.bars[index])
            if force:
                kind = "tension" if force > 0 else "compression"
                text += f"  ·  {kind} {figure(abs(force), 'kN')}"
            else:
                text += "  ·  idle"
        return [Segments("lit", self.lines[index][None])], partner, text

    def _captioned(self, title: str) -> str:
        """A caption that names the part after the title, and the combination as the section does.

        A long name gives way, so that the combination is still seen in a narrow pane.
        """
        is_only_one = self.frame_analysis.combinations == (self.combination,)
        ending = "" if is_only_one else f": {self.combination.name}"
        name = self.part.name
        most = max(CAPTION_LETTERS - len(title) - len(ending), 8)
        if len(name) > most:
            name = f"{name[: most - 1]}…"
        return f"{title} {name}{ending}"

    def forces(self, room: Room | None = None) -> Drawing:
        """Its force diagram. Given the `room` of a pane, Cremona's has its trial pole beside it."""
        part = self.part
        found = self.outcome
        loads = None
        if self.present:
            loads = functools.partial(self.frame_analysis.loads, part, self.combination)
        weather = self.frame_analysis.weather
        if own := framed_of(part).force_diagram(loads, weather, self._captioned):
            return own
        if found is not None and found.bending is not None:
            return of_rib(self.points, found.bending, self._captioned("Along"))
        if found is None or self._forces is None or self.skeleton is None:
            return Drawing((), (-1.0, -1.0, 1.0, 1.0), "", self._captioned("No forces in"))
        bars = self._forces.bars
        if isinstance(self.reciprocal, str):
            why = f"No reciprocal figure:\n{self.reciprocal}." if self.reciprocal else ""
            return truss.ranked(self.skeleton, bars, self._captioned("Greatest forces in"), why)
        caption = self._captioned("Cremona's figure of")
        drawing = cremona(self.reciprocal, bars, caption, written=self._view.bar_forces)
        _, ray = self._construction
        if ray is None or room is None:
            return drawing
        left = min(self.skeleton.held.tolist(), key=lambda node: tuple(self.points[node]))
        pole = self.reciprocal.points[0] - found.loads[left] - ray
        return with_trial_pole(drawing, self.reciprocal, pole)
