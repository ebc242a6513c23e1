"""The buttress profile of least masonry that keeps the line of thrust in the kern."""

from dataclasses import replace

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import Floats, cross
from statics.changes.records import Address, record_at, with_record
from statics.design.sizing import pushed_hardest
from statics.model.model import Model
from statics.parts.abilities import Profiled, ability_of
from statics.parts.solid import Solid, solid_of
from statics.results.assessing import assess
from statics.results.assessment import Assessment
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.linear import Programme

# The new outer face has at most this many corners.
MOST_CORNERS = 9
# The line is held this share of the kern's width inside it, so that rounding does no harm.
MARGIN = 0.004


def can_shape(model: Model, address: Address) -> bool:
    return ability_of(record_at(model, address), Profiled) is not None


class _Buttress:
    """A pier whose outer face is sought, while its loaded face and the forces on it stay.

    `sign` is 1 if the pier is pushed to the right, and -1 if to the left. The unknowns are its
    widths at the beds listed in `knots`. A wrench is a force's x and y and its moment.
    """

    def __init__(self, result: Assessment, pier: Solid, sign: float) -> None:
        member = result.assembly.member(pier.name)
        state = result.limits.best
        work = member.work
        if len(work.volume) != len(work.cuts) - 1:
            raise ModelError("Only a pier with one stone in each course can be shaped.")
        self.sign = sign
        self.levels = work.cuts[:, 0, 1]
        self.centre = result.assembly.centre
        resolved = ability_of(member.part, Profiled)
        assert resolved is not None
        self.pier = resolved.upright()
        self.unit_weight = (self.pier.unit_weight or 0.0) * result.limits.equilibrium.gravity
        near = 1e-6 * float(np.ptp(self.levels))
        faces = work.corners.reshape(-1, 4, 2)[:, (0, 3) if sign > 0 else (1, 2)]
        self.face = _simplified(faces.reshape(-1, 2), near)
        self.inner = np.append(faces[:, 0, 0], faces[-1, 1, 0])
        # This is the wrench on each bed from everything but the pier's own weight.
        self.applied = state.across(member)[:-1] - self._self_weight(work.volume, work.centroid)
        self.knots = np.unique(
            np.linspace(0, len(self.levels) - 1, MOST_CORNERS).round().astype(int)
        )
        self.start_width = float(np.ptp(work.box[:, 0]))

        # It must still be there for whatever stands on it or leans on it.
        joints = member.joints[member.cut != 0]
        foreign = joints[~member.holds(result.assembly.sides[joints]).all(axis=1)]
        x, y = result.assembly.ends[foreign].reshape(-1, 2).T
        out = sign * (x - np.interp(y, self.face[:, 1], self.face[:, 0]))
        if np.any((out > 0.02 * self.start_width) & (y < self.levels[-1] - near)):
            raise ModelError(
                "Another part holds on to its outer face, so that face cannot be reshaped."
            )
        self.least_width = max(float(out.max(initial=0.0)), 0.02 * self.start_width)

    def _self_weight(self, volume: Floats, centroid: Floats) -> Floats:
        """Return the wrench on each bed of the weight of the courses above it."""
        force = np.outer(volume * self.unit_weight, (0.0, -1.0))
        wrenches = np.column_stack([force, cross(centroid - self.centre, force)])
        from_the_top = wrenches[::-1].cumsum(axis=0)
        return from_the_top[::-1]

    def outline(self, widths: Floats) -> Floats:
        """Return the corners for these widths: up the outer face, and down the loaded one."""
        outer = np.column_stack(
            [self.inner[self.knots] + self.sign * widths, self.levels[self.knots]]
        )
        return np.vstack([outer, self.face[::-1]])

    def excess(self, widths: Floats) -> tuple[float, Floats]:
        """Return the volume, and how far the line is outside each side of each bed's kern, in m.

        The line crosses a bed at the height y where x = (M + y·H) / V, measured from the centre.
        """
        work = solid_of(self.pier).cut_within(self.outline(widths)[:: int(self.sign)])
        own = self._self_weight(work.volume, work.centroid)
        levels = work.cuts[:-1, 0, 1]
        wrench = own + np.column_stack(
            [np.interp(levels, self.levels[:-1], each) for each in self.applied.T]
        )
        x = (
            self.centre[0]
            + (wrench[:, 2] + (levels - self.centre[1]) * wrench[:, 0]) / wrench[:, 1]
        )
        beds = np.concatenate([work.faces.lines[:1], work.joints.lines])[..., 0]
        kern = np.array([plan.kern for plan in (work.faces.plan[0], *work.joints.plan)])
        low, high = (beds[:, :1] + kern * np.diff(beds)).T
        sides = np.array([low - x, x - high]) + MARGIN * (high - low)
        return float(work.volume.sum()), np.concatenate(
            [np.interp(self.levels[:-1], levels, side) for side in sides]
        )


def _simplified(points: Floats, near: float) -> Floats:
    """Return a polyline without repeated points, or points at which it does not turn."""
    points = points[np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > near)]
    run = np.diff(points, axis=0)
    turns = np.abs(cross(run[:-1], run[1:])) > near * np.ptp(points)
    return np.compress([True, *turns, True], points, axis=0)


def _least_widths(buttress: _Buttress) -> Floats:
    """Return the widths of least volume that keep the line in the kern, in m.

    This is sequential linear programming. Each step linearises the volume and the excess by
    finite differences, and moves within a trust region, `reach`, that shrinks. The outer face may
    not overhang. Raises ModelError if no such widths are found.
    """
    count = len(buttress.knots)
    size = buttress.start_width
    widths = np.full(count, max(size, buttress.least_width))
    reach = 0.4 * size
    best = None
    overhang = (np.eye(count, k=1) - np.eye(count))[:-1]
    shift = overhang @ (buttress.sign * buttress.inner[buttress.knots])
    for _ in range(60):
        volume, excess = buttress.excess(widths)
        if excess.max() < 1e-4 * size and (best is None or volume < best[0]):
            best = volume, widths
        nudged = [buttress.excess(widths + 1e-5 * size * row) for row in np.eye(count)]
        slopes = (np.array([each for _, each in nudged]) - excess).T / (1e-5 * size)
        gain = (np.array([each for each, _ in nudged]) - volume) / (1e-5 * volume)
        # The unknowns are the changes of width, and how far the worst bed is still outside.
        limits = np.vstack(
            [
                np.column_stack([slopes, -np.ones(len(excess)), excess]),
                np.column_stack([overhang, np.zeros(count - 1), overhang @ widths + shift]),
                np.column_stack(
                    [-np.eye(count + 1), np.append(buttress.least_width - widths, 0.0)]
                ),
            ]
        )
        with Programme() as programme:
            programme.set_limits(limits, np.append(np.full(count, reach), np.inf))
            step = programme.minimise(np.append(gain, (1000.0, 0.0)))
        if isinstance(step, NoOptimum):
            raise ModelError("Its loaded face overhangs too far for a profile to be found.")
        widths = widths + step[:count]
        is_outside = step[count] > 1e-3 * size
        reach *= 0.97 if is_outside else 0.8
        if best is not None and np.abs(step[:count]).max() < 1e-5 * size:
            break
    if best is None:
        raise ModelError(
            "No profile keeps the line in the kern at every bed. Make it taller, or add a pinnacle."
        )
    return best[1]


def shaped(model: Model, address: Address) -> Model:
    """Return the model with a pier reshaped for the combination that tips it most.

    Raises ModelError if the record is no pier, or if no profile will do.
    """
    pier = record_at(model, address)
    result = assess(model)
    profiled = ability_of(pier, Profiled)
    if profiled is None or not isinstance(pier, Solid):
        raise ModelError("Select a pier or a buttress to shape.")
    if result.limits.fault == "loose":
        raise ModelError("A part hangs in the air, so the forces on the buttress are not known.")
    result, rightwards = pushed_hardest(model, pier.name)
    buttress = _Buttress(result, pier, 1.0 if rightwards else -1.0)
    widths = _least_widths(buttress)
    corners = buttress.outline(np.ceil(widths * 1000) / 1000)
    if not np.isfinite(corners).all():
        raise logged_failure("the search for a profile did not settle")
    outer = _simplified(corners[: len(widths)], 1e-9)
    outline = np.vstack([outer, corners[len(widths) :]]).round(9).tolist()
    # Nothing that holds on to it has moved, so nothing need follow.
    detached = replace(model, view=replace(model.view, attach=False))
    changed = with_record(detached, address, profiled.with_profile(outline), carry_loads=False)
    return replace(changed, view=model.view)
