"""The states that masonry allows: the safest, the least bad, and those of extreme thrust.

Throughout, x is the unknowns of an `Equilibrium` followed by a 1, and a row is a function of x.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Flags, Floats, totals
from statics.base.lazy import lazy
from statics.masonry.assembly import Assembly
from statics.masonry.crushing import Crushing
from statics.masonry.equilibrium import Equilibrium
from statics.masonry.state import State
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.infeasibility import Conflict, find_conflict
from statics.solvers.least_ratio import PRECISION, ZERO_RATIO, LeastRatio, Ratios
from statics.solvers.linear import Programme
from statics.solvers.quadratic import minimise_quadratic
from statics.solvers.region_probe import RegionProbe
from statics.solvers.rows import LazyLimits, relaxed_to_include

# Why masonry does not stand: a stone is not held, no line fits within the joints, or every line
# that fits would slide, crush the stone or break a tie.
Fault = Literal["loose", "fit", "friction", "stress", "bars"]


class WarmStart(NamedTuple):
    """What a search can take from that of a similar model, such as the last frame of a drag.

    It saves steps, and moves the result by less than the precision of the search.
    """

    x: Floats
    # If that model was overstressed, the limits that proved it.
    conflict: Conflict | None = None


class _Search(NamedTuple):
    """What the search for the safest state found: an optimum, a proof of overstress, or neither."""

    optimum: LeastRatio | None
    conflict: Conflict | None = None


@dataclass(frozen=True, eq=False)
class Limits:
    """The states of equilibrium that keep within the limits of masonry.

    No joint takes tension: |e| ≤ h, for the eccentricity e in a joint of half length h. Where the
    model says so, none slides (|V| ≤ μ·N) or is overstressed, and no bar passes its capacity.
    """

    equilibrium: Equilibrium
    friction: float | None
    # Whether the limits on stress apply, and the capacities of ties.
    stress: bool = True
    capacities: bool = True
    # If given, the safety factor is that of these joints, while the others merely hold.
    only: Flags | None = None
    # Joints that no limit applies to, because nothing is left that could change them.
    waived: Flags | None = None
    # Where the search begins. It is ignored if it has another number of unknowns.
    start: WarmStart | None = None

    @lazy
    def _checked(self) -> Flags:
        """True for each joint that the limits apply to."""
        if self.waived is None:
            return np.ones(len(self.equilibrium.wrench), dtype=bool)
        return ~self.waived

    @lazy
    def _crushing(self) -> Crushing | None:
        if not self.stress:
            return None
        strength = np.where(self._checked, self.equilibrium.assembly.strength, np.inf)
        return Crushing.of(self.equilibrium, strength)

    @property
    def stress_limits(self) -> LazyLimits | None:
        """The limits on stress, which `admissible` leaves out; None if there are none."""
        return None if self._crushing is None else self._crushing.broken_limits

    @lazy
    def _shear_and_normal(self) -> tuple[Floats, Floats]:
        """The rows of V and then −V, and of N twice over, at the joints that can slide."""
        rows = self.equilibrium
        free = self._checked & ~rows.assembly.joints.bonded
        shear = np.concatenate([rows.shear[free], -rows.shear[free]])
        return shear, np.tile(rows.normal[free], (2, 1))

    @lazy
    def _link_capacities(self) -> Floats:
        """What each link may carry, in kN. A strut's limit counts as one of stress."""
        capacities = []
        for link in self.equilibrium.assembly.links:
            applies = self.capacities if link.bar.pulls else self.stress
            capacities.append(link.capacity if applies else np.inf)
        return np.array(capacities)

    @lazy
    def _fit(self) -> Ratios:
        """The ratios ±e / h at each joint, with all the other limits."""
        rows = self.equilibrium
        assembly = rows.assembly
        limits = [-rows.bars]
        if assembly.links:
            capacity = self._link_capacities / rows.force_unit
            limited = np.isfinite(capacity)
            excess = rows.bars[limited]
            excess[:, -1] -= capacity[limited]
            limits.append(excess)
        if self.friction is not None:
            shear, normal = self._shear_and_normal
            limits.append(shear - self.friction * normal)
            if self.friction == 0:  # |V| ≤ μ·N then no longer implies N ≥ 0
                limits.append(-rows.normal)
        bending = rows.bending
        normal = np.tile(rows.normal, (2, 1))
        if self.only is not None or self.waived is not None:
            chosen = np.tile(self._checked if self.only is None else self.only, 2)
            merely_holding = ~chosen & np.tile(self._checked, 2)
            limits.append((bending - normal)[merely_holding])
            bending, normal = bending[chosen], normal[chosen]
        if self._crushing is not None:
            limits.append(self._crushing.squash_limits)
        bounded = self.stress and bool(np.isfinite(assembly.strength[~assembly.joints.sunk]).all())
        return Ratios(
            bending, normal, np.concatenate(limits), rows.noise, self.stress_limits, bounded
        )

    @lazy
    def _tie_break(self) -> Floats:
        """The matrix Q, where x·Q·x is the squared joint moments and a trace of the squared forces.

        Of equally good states, the one that makes this least is shown. It is strictly convex, so
        that state is unique, and symmetric in a symmetric model.
        """
        rows = self.equilibrium
        assembly = rows.assembly
        bending = np.where(assembly.joints.sunk[:, None], 0.0, rows.bending[: len(rows.normal)])
        weights = np.ones((len(bending), 1))
        if len(assembly.members) > 1:
            # Weigh each joint by its own force, or heavy piers would push every flyer's line to
            # its edge.
            x = _unconstrained_minimum(_sum_of_squares(bending, rows, weights))
            owners = assembly.stone_member[assembly.joints.behind]
            size = np.hypot(rows.normal @ x, rows.shear @ x) + 1e-6
            size += totals(assembly.stone_member, assembly.weight)[owners] / rows.force_unit / 4
            weights = size.min(initial=1.0) / size[:, None]
        return _sum_of_squares(bending, rows, weights)

    @lazy
    def _search(self) -> _Search:
        start = self.start
        if start is None or len(start.x) != self.equilibrium.unknowns + 1:
            start = WarmStart(_unconstrained_minimum(self._tie_break))
        guess = start.x
        fit = self._fit
        if self._crushing is None:
            return _Search(fit.minimise(guess))
        conflict = None
        if start.conflict is not None and fit.bounded:
            within_joints = fit.limits_at(1.0)
            conflict = find_conflict(within_joints, self._crushing.broken_limits, start.conflict)
        if conflict is not None or fit.greatest_ignoring_limits(guess) > 1:
            # Where no line fits, stress has no meaning, and the factor is that of geometry alone.
            unstressed = self._unstressed.optimum
            if unstressed is None or unstressed.ratio > 1:
                return _Search(unstressed, conflict)
            guess = unstressed.x
        if conflict is not None:
            return _Search(None, conflict)
        optimum = fit.minimise(guess)
        if optimum is not None and optimum.ratio > 1 and fit.bounded and self._unstressed.stands:
            return _Search(None)
        return _Search(optimum)

    @property
    def optimum(self) -> LeastRatio | None:
        """The least, over all states, of the greatest |e| / h; None if no state has one."""
        return self._search.optimum

    @lazy
    def _unstressed(self) -> "Limits":
        return replace(self, stress=False)

    @lazy
    def by_shape(self) -> "Limits":
        """The same states, with no limit but that no joint takes tension."""
        return replace(self, friction=None, stress=False, capacities=False)

    def warm_start(self) -> WarmStart | None:
        """A start for the search in a similar model; None if this one would mislead it.

        It solves this model, if that has not been done.
        """
        try:
            x = self.best_x
        except SolverError:
            return None  # the other model is then solved from nothing
        if self.needs_endless_thrust:
            return None
        if self.fault != "stress":
            return WarmStart(x)
        return WarmStart(x, self._search.conflict or Conflict(np.empty((0, len(x))), x))

    def break_tie(self, limits: Floats, known: Floats) -> Floats:
        """The x within the limits that the tie-break picks; `known`, if DAQP finds none."""
        if len(known) == 1:
            return known
        squares = self._tie_break / np.abs(self._tie_break[:-1, :-1]).max()
        found = minimise_quadratic(
            np.ascontiguousarray(squares[:-1, :-1]),
            squares[:-1] @ known,
            relaxed_to_include(limits, known),
            known,
            self.equilibrium.noise,
            self.stress_limits,
        )
        return known if found is None else found

    def state(self, x: Floats) -> State:
        return State.of(self.equilibrium, x, self.friction)

    @property
    def stands(self) -> bool:
        """Whether some state meets every limit. By the safe theorem, that is enough."""
        optimum = self.optimum
        return optimum is not None and optimum.ratio <= 1 and not self.equilibrium.loose.any()

    @lazy
    def safety_factor(self) -> float:
        """The geometric factor: the greatest, over all states, of the least h / |e|.

        It is infinite if a line can run through the middle of every joint, and 0 with no state.
        """
        optimum = self.optimum
        if optimum is None or self.equilibrium.loose.any():
            return 0.0
        ratio = optimum.ratio
        if optimum.asymptote is not None and ratio <= 1:
            ratio = optimum.asymptote
        return math.inf if ratio < ZERO_RATIO else 1 / ratio

    def for_joints(self, joints: Flags) -> "Limits":
        """The limits whose safety factor is that of these joints, while the others merely hold."""
        return self if joints.all() else replace(self, only=joints, start=None)

    @property
    def needs_endless_thrust(self) -> bool:
        """Whether the line only gets safer as the thrust grows, as in a flat arch."""
        return self.optimum is not None and self.optimum.asymptote is not None

    @lazy
    def blame(self) -> Floats:
        """For each joint, how much it holds the safety factor down; 0 where it is not tightest.

        It is the work that the joint does in the mechanism. A light flyer whose line is drawn out
        to help a heavy wall does little, and the wall much.
        """
        state = self.best
        assembly = self.equilibrium.assembly
        dual_values = None
        if self.optimum is not None and self.fault in (None, "fit"):
            if self.fault == "fit" and self._diagnosis.relaxed is not self:
                return self._diagnosis.relaxed.blame
            dual_values = self.optimum.dual_values
        work = np.abs(state.normal) * assembly.half_length
        if dual_values is not None and len(dual_values) == 2 * len(work):
            work = dual_values.reshape(2, -1).sum(axis=0) * np.abs(state.normal)
        return _blame_by_part(state.tightest, work, assembly)

    @lazy
    def _diagnosis(self) -> "_Diagnosis":
        """Why it does not stand, found by dropping one kind of limit after another."""
        if self.equilibrium.loose.any():
            return _Diagnosis("loose", self)
        relaxed = self
        links = self.equilibrium.assembly.links
        if self.capacities and any(link.bar.pulls and link.capacity < np.inf for link in links):
            relaxed = replace(relaxed, capacities=False)
            if relaxed.stands:
                return _Diagnosis("bars", relaxed)
        if self._crushing is not None:
            relaxed = self._unstressed if relaxed is self else replace(relaxed, stress=False)
            if relaxed.stands:
                return _Diagnosis("stress", relaxed)
        if self.friction is not None:
            relaxed = replace(relaxed, friction=None)
            if relaxed.stands:
                return _Diagnosis("friction", relaxed)
        if self.optimum is None:
            return _Diagnosis("fit", relaxed)
        return _Diagnosis("fit", self if self._crushing is None else self._unstressed)

    @property
    def fault(self) -> Fault | None:
        """Why it does not stand; None if it does."""
        return None if self.stands else self._diagnosis.fault

    @lazy
    def _least_friction(self) -> LeastRatio | None:
        """The least, over the states that fit, of the greatest |V| / N."""
        slides = self.fault == "friction"
        rough = self._diagnosis.relaxed if slides else replace(self, friction=None)
        if not rough.stands:
            return None
        shear, normal = self._shear_and_normal
        grip = Ratios(shear, normal, rough.admissible, self.equilibrium.noise, rough.stress_limits)
        found = grip.minimise(rough.best_x) if len(shear) else LeastRatio(0.0, rough.best_x)
        if found is None:
            return None
        limits = grip.limits_at(found.ratio * (1 + PRECISION))
        return found._replace(x=rough.break_tie(limits, found.x))

    @property
    def friction_needed(self) -> float:
        """The least coefficient of friction with which a line fits; infinite if none fits."""
        return math.inf if self._least_friction is None else self._least_friction.ratio

    @lazy
    def slip_blame(self) -> Floats:
        """For each joint, how much it is the cause of the least friction; 0 where it needs less."""
        found = self._least_friction
        assembly = self.equilibrium.assembly
        if found is None:
            return _blame_by_part(self.best.sliding, np.abs(self.best.shear), assembly)
        state = self.state(found.x)
        work = np.abs(state.shear)
        if found.dual_values is not None:
            free = self._checked & ~assembly.joints.bonded
            dual_values = np.zeros(len(work))
            dual_values[free] = found.dual_values.reshape(2, -1).sum(axis=0)
            work = dual_values * np.abs(state.normal)
        return _blame_by_part(state.friction_needed >= found.ratio * (1 - 1e-3), work, assembly)

    @lazy
    def best(self) -> State:
        """The safest state or, if none holds, the least bad."""
        return self.state(self.best_x)

    @lazy
    def best_x(self) -> Floats:
        """The x of `best`."""
        if self.fault == "friction":
            # The state that needs least friction is the best picture, but any other will do.
            with suppress(SolverError):
                if self._least_friction is not None:
                    return self._least_friction.x
        if self.fault is not None and self._diagnosis.relaxed is not self:
            return self._diagnosis.relaxed.best_x
        if self.optimum is None:
            return _unconstrained_minimum(self._tie_break)
        ratio = self.optimum.ratio
        allowed = max(ratio * (1 + PRECISION), ZERO_RATIO)
        if self.needs_endless_thrust:
            # No drawing holds an endless thrust. Give up a third of the margin for a finite one.
            allowed = ratio + (1 - ratio) / 3 if ratio <= 1 else 1.2 * ratio
        if ratio <= 1:
            allowed = min(allowed, 1.0)
        return self.break_tie(self._fit.limits_at(allowed), self.optimum.x)

    @lazy
    def admissible(self) -> Floats:
        """The limits that a state must meet in order to hold, but for those on stress."""
        limits = self._fit.limits_at(1.0)
        if self.optimum is None or not self.stands:
            return limits
        # At the very limit the band is a hair wide: keep the known state within it.
        return relaxed_to_include(limits, self.optimum.x)

    def least(self, row: Floats) -> Floats | None:
        """The x that holds and makes the row least; None if the row has no bound."""
        return self.least_of_each([row])[0]

    def least_of_each(self, rows: Sequence[Floats]) -> list[Floats | None]:
        """What `least` gives for each of several rows, with the limits set up only once."""
        with Programme() as programme:
            programme.set_limits(self.admissible, lazy_limits=self.stress_limits)
            found = [programme.minimise(row) for row in rows]
        if any(each is NoOptimum.INFEASIBLE for each in found):
            raise logged_failure("the solver lost a state that it had found before")
        return [None if isinstance(each, NoOptimum) else each for each in found]

    def region_probe(self) -> RegionProbe:
        """A probe of the states that hold, out to 200 times the load where they have no end."""
        return RegionProbe(self.admissible, self.best_x, 200.0, self.stress_limits)

    def state_at(self, row: Floats, extreme: Floats) -> State:
        """The state that the tie-break picks, of all that hold with the row as at `extreme`."""
        level = row.copy()
        level[-1] -= row @ extreme
        return self.state(self.break_tie(np.vstack([self.admissible, level, -level]), extreme))

    def where(self, rows: Floats, joints: Flags) -> "Limits | None":
        """The states in which the rows are zero; None if the rows are not independent.

        If that fixes the forces in `joints`, their limits are waived, and the rest of the masonry
        is solved for its own safety around them.
        """
        equilibrium = self.equilibrium.where(rows)
        if equilibrium is None:
            return None
        varying = np.abs(equilibrium.wrench[..., :-1]).max(axis=(1, 2), initial=0.0) > 1e-9
        fixed = equilibrium.unknowns > 0 and not varying[joints].any()
        return replace(self, equilibrium=equilibrium, waived=joints if fixed else None, start=None)


class _Diagnosis(NamedTuple):
    fault: Fault
    # The limits under which the least bad state is sought.
    relaxed: Limits


def _blame_by_part(joints: Flags, work: Floats, assembly: Assembly) -> Floats:
    """For each of these joints, the work of its part over that of the hardest worked; else 0."""
    if len(assembly.members) == 1:
        return joints.astype(float)
    owner = assembly.stone_member[assembly.joints.behind]
    by_part = totals(owner, np.where(joints, work, 0.0))[owner]
    share = np.where(joints, by_part, 0.0) / max(float(by_part.max(initial=0.0)), 1e-300)
    if not share.any():
        return joints.astype(float)
    # An arch in the same mechanism as its pier falls because that pier gives way.
    is_pier = np.array([len(x.work.cuts) > 0 and not x.part.spans for x in assembly.members])
    share_with_piers_first = np.where(is_pier[owner], share + 1, share)
    return np.where(share > 1e-6, share_with_piers_first, 0.0)


def _sum_of_squares(bending: Floats, rows: Equilibrium, weights: Floats) -> Floats:
    """Q, where x·Q·x = Σ w²·bending² + 0.0001·Σ w²·|force|², over the joints and the bars."""
    moments = bending * weights
    forces = (rows.wrench[:, :2] * weights[..., None]).reshape(-1, bending.shape[1])
    bars = rows.bars * weights.min(initial=1.0)
    return np.asarray(moments.T @ moments + 1e-4 * (forces.T @ forces + bars.T @ bars))


def _unconstrained_minimum(squares: Floats) -> Floats:
    """The x that makes x·squares·x least, with no limits at all."""
    curvature = squares[:-1, :-1]
    ridge = 1e-14 * np.abs(curvature).max(initial=0.0) * np.eye(len(curvature))
    return np.append(np.linalg.solve(curvature + ridge, -squares[:-1, -1]), 1.0)
