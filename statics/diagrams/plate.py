"""A plate: the section beside its force diagram, with the words that go above them."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from statics import verdict
from statics.diagrams import forces, masonry, thrust
from statics.diagrams.figures import Figures, closed_polygon, figures_of
from statics.drawing import Arrows, Drawing, Layer, Polyline, Segments, box_around
from statics.errors import SolverError
from statics.geometry import Floats
from statics.masonry import envelope
from statics.masonry.state import State
from statics.result import Result
from statics.units import factor, figure

_NO_GREATEST = "The thrust has no {} limit short of crushing, so the safest line is drawn."


@dataclass(frozen=True)
class Words:
    # None when the solver failed, which is no verdict.
    stands: bool | None
    headline: str
    reason: str
    thrust: str = ""
    # About the line that is drawn, which may fail where another fits.
    line: str = ""
    line_holds: bool = True


class Plate:
    """Everything that is shown of a model, with one of its parts in focus."""

    def __init__(self, result: Result, focus: str | None = None) -> None:
        self.result, self.model = result, result.model
        self.assembly, self.limits = result._assembly, result._limits
        members = self.assembly.members
        named = [member for member in members if member.part.name == focus]
        self.member = next(iter(named + [m for m in members if m.part.spans] + [*members]))
        self.failure: SolverError | None = None
        self.state: State | None = None
        self.region: Floats | None = None
        try:
            self.words = self._solve()
        except SolverError as error:
            self.failure, self.state, self.region = error, None, None
            reason = f"This says nothing about the masonry: {error}."
            self.words = Words(None, "No verdict.", reason)

    @property
    def focus(self) -> str:
        return self.member.part.name

    @property
    def has_lines(self) -> bool:
        """Whether the part in focus has other lines than the safest."""
        return self.member.part.spans

    def _solve(self) -> Words:
        limits, part = self.limits, self.result.parts[self.focus]
        line = self.model.view.line if self.has_lines else "safest"
        chosen = part._state(line)
        self.state = chosen or limits.best
        reach = ""
        if part.thrust_min is not None and part.thrust_max is not None:
            reach = f"Thrust {verdict.thrust_range(part.thrust_min, part.thrust_max)}"
            if (self.member.cut >= 0).all():  # or else the load line would move with the pole
                self.region = envelope.pole_region(limits, self.member)
        about = self._about(line, self.state) if chosen else self._instead(line)
        holds = self.state.holds and (line != "mine" or chosen is not None)
        return Words(limits.stands, *verdict.sentences(limits), reach, about, holds)

    def _instead(self, line: str) -> str:
        drawn = "safest" if self.limits.stands else "least bad"
        if line == "mine":
            return f"No line of yours passes through three points here, so the {drawn} is drawn."
        if self.limits.stands:
            return _NO_GREATEST.format("upper" if line == "most" else "lower")
        return f"Since no line holds, none has the {line} thrust. The least bad is drawn."

    def _about(self, line: str, state: State) -> str:
        size = figure(float(state.across(self.member)[0, 0]), "kN") if self.has_lines else ""
        of = f" of “{self.focus}”" if len(self.assembly.members) > 1 else ""
        if line == "mine":
            return self._about_mine(state, size)
        if line != "safest":
            hinges = verdict.places(self.assembly, state.hinged)
            held = f"hinges at {hinges}" if hinges else "friction sets the limit"
            return f"{line.capitalize()} thrust{of}, {size}: {held}."
        at = f"; the thrust{of} is {size}" if size else ""
        if not self.limits.stands:
            return f"The least bad line is drawn{at}."
        if self.limits.needs_endless_thrust:
            return f"More thrust is always safer here. One safe line is drawn{at}."
        return f"The safest line is drawn{at}."

    def _about_mine(self, state: State, size: str) -> str:
        if state.holds:
            reach = float(np.nan_to_num(state.reach).max())
            own = factor(max(1.0, 1 / reach) if reach > 1e-6 else math.inf)
            return f"Your line fits, with a thrust of {size}. Its own safety factor is {own}."
        fault, joints = "needs more friction", state.sliding
        if state.outside.any():
            fault, joints = "leaves the stone", state.outside
        others = "Other lines fit." if self.limits.stands else "No other line holds either."
        return f"Your line {fault} at {verdict.places(self.assembly, joints)}. {others}"

    @functools.cached_property
    def figures(self) -> Figures | None:
        if self.state is None or not len(self.member.work.cuts):
            return None
        return figures_of(self.state, self.member)

    @property
    def has_band(self) -> bool:
        return self.model.view.band and self.words.stands is True and self.figures is not None

    @property
    def band_key(self) -> object:
        """Equal for two plates that have the same band."""
        return self.limits, self.member

    def band(self) -> Floats:
        """Slow beside the rest, so the caller asks for it when it can wait."""
        return envelope.band(self.limits, self.member)

    def section(self, band: Floats | None = None, stale: bool = False) -> Drawing:
        assembly, view, state = self.assembly, self.model.view, self.state
        supports = np.array([support.line for support in self.model.supports]).reshape(-1, 2, 2)
        layers = [layer for load in self.model.loads for layer in load._layers(assembly)]
        layers += masonry.ground(assembly, supports) + masonry.stone(assembly)
        layers += self.member.part._dimensions()
        if view.middle_third:
            layers += [masonry.middle_third(m) for m in assembly.members if len(m.work.cuts)]
        if band is not None and len(band) == len(self.member.work.cuts):
            layers.append(masonry.strip("stale band" if stale else "band", self.member, band))
        box = box_around(
            np.concatenate([*(m.work.outline for m in assembly.members), *_spread(layers)])
        )
        if state is not None:
            if view.funicular and self.figures is not None and self.has_lines:
                layers.append(
                    Polyline("funicular", thrust.on_sheet(self.figures.funicular, assembly))
                )
            limited = state is self.limits.best and 1 <= self.limits.safety_factor < math.inf
            layers += thrust.lines(state) + thrust.reactions(state)
            layers += thrust.marks(state, verdict.tightest(state) if limited else None)
        # Room for the reactions.
        box = (
            box[0],
            min(box[1], assembly.ends[..., 1].min(initial=box[3]) - 0.1 * assembly.extent),
            *box[2:],
        )
        return Drawing(tuple(layers), box, "m", "Section")

    def forces(self) -> Drawing:
        caption = "Force diagram" + (f": {self.focus}" if len(self.assembly.members) > 1 else "")
        if self.state is None:
            return Drawing((), (-1.0, -1.0, 1.0, 1.0), "kN", caption)
        if self.figures is None:
            return forces.closed(closed_polygon(self.state, self.member), caption)
        return forces.with_pole(self.figures, self.region, self.has_lines, caption)


def _spread(layers: list[Layer]) -> list[Floats]:
    """Points that show how far the layers reach."""
    lines = (layer for layer in layers if isinstance(layer, Segments | Arrows))
    return [layer.lines.reshape(-1, 2) for layer in lines if layer.role not in ("joint", "hatch")]
