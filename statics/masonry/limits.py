"""The states that masonry allows: the safest, the least bad, and those of extreme thrust.

Throughout, x is the unknowns of an `Equilibrium` followed by a 1, and a row is a function of x.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Flags, Floats
from statics.base.lazy import is_known, kept_with_first, lazy
from statics.base.progress import working_out
from statics.masonry import blame
from statics.masonry.crushing import Crushing
from statics.masonry.equilibrium import Equilibrium
from statics.masonry.solving import programme_on, ratios_on, tie_break_of
from statics.masonry.state import State
from statics.masonry.thrust_range import ThrustRange
from statics.masonry.tie_break import SparseTieBreak, TieBreak
from statics.masonry.warm_start import WarmStart, start_from
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.infeasibility import Conflict, find_conflict
from statics.solvers.least_ratio import (
    ZERO_RATIO,
    Lead,
    LeastRatio,
    Ratios,
)
from statics.solvers.quadratic import minimise_linear, split_limits
from statics.solvers.region_probe import RegionProbe, SparseProbe
from statics.solvers.rows import (
    LazyLimits,
    Rows,
    checking_once,
    relaxed_to_include,
    shifted,
    stacked,
)

# Why masonry does not stand: a stone is not held, no line fits within the joints, or every line
# that fits would slide, crush the stone or break a tie.
Fault = Literal["loose", "fit", "friction", "stress", "bars"]


class _Hint(NamedTuple):
    """An x close to the answer to a programme, and the limits on stress that may bind there."""

    x: Floats
    limits: Floats


class _Search(NamedTuple):
    """What the search for the safest state found: an optimum, a proof of overstress, or neither."""

    optimum: LeastRatio | None
    conflict: Conflict | None = None


# It is large, and the same for all the limits on one equilibrium.
@kept_with_first
def _crushing_of(equilibrium: Equilibrium) -> Crushing | None:
    return Crushing.of(equilibrium, equilibrium.assembly.strength)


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
    # What the vaults' networks allow.
    thrusts: tuple[ThrustRange, ...] = ()

    @lazy
    def _checked(self) -> Flags:
        """True for each joint that the limits apply to."""
        if self.waived is None:
            return np.ones(len(self.equilibrium.assembly.ends), dtype=bool)
        return ~self.waived

    @property
    def _can_slide(self) -> Flags:
        """True for each joint that the limit on friction applies to."""
        return self._checked & ~self.equilibrium.assembly.joints.bonded

    @lazy
    def _crushing(self) -> Crushing | None:
        if not self.stress:
            return None
        if self.waived is None:
            return _crushing_of(self.equilibrium)
        strength = np.where(self._checked, self.equilibrium.assembly.strength, np.inf)
        return Crushing.of(self.equilibrium, strength)

    @property
    def stress_limits(self) -> LazyLimits | None:
        """The limits on stress, which `admissible` leaves out; None if there are none."""
        return None if self._crushing is None else self._crushing.broken_limits

    @lazy
    def _shear_and_normal(self) -> tuple[Rows, Rows]:
        """The rows of V and then −V, and of N twice over, at the joints that can slide."""
        can_slide = self._can_slide
        shear = self.equilibrium.shear[can_slide]
        normal = self.equilibrium.normal[can_slide]
        return stacked([shear, -shear]), stacked([normal, normal])

    @lazy
    def _link_capacities(self) -> Floats:
        """What each link may carry, in kN. A strut's limit counts as one of stress."""
        capacities = []
        for link in self.equilibrium.assembly.links:
            applies = self.capacities if link.bar.pulls else self.stress
            capacities.append(link.capacity if applies else np.inf)
        return np.array(capacities)

    @property
    def _thrust_limits(self) -> list[Floats]:
        """A vault whose own line has been fixed is not held to its range."""
        members = self.equilibrium.assembly.members
        return [
            each.limits(self.equilibrium)
            for each in self.thrusts
            if self._checked[members[each.member].joints].any()
        ]

    @lazy
    def _fit(self) -> Ratios:
        """The ratios ±e / h at each joint, with all the other limits."""
        equilibrium = self.equilibrium
        assembly = equilibrium.assembly
        limits = [-equilibrium.singles, *self._thrust_limits]
        if len(assembly.props):
            most = assembly.props.capacity * min(equilibrium.gravity, 1.0) / equilibrium.force_unit
            limits.append(shifted(equilibrium.props, -most))
        if assembly.links:
            capacity = self._link_capacities / equilibrium.force_unit
            limited = np.isfinite(capacity)
            limits.append(shifted(equilibrium.bars[limited], -capacity[limited]))
        if self.friction is not None:
            shear, normal = self._shear_and_normal
            limits.append(shear - self.friction * normal)
            if self.friction == 0:  # |V| ≤ μ·N then no longer implies N ≥ 0
                limits.append(-equilibrium.normal)
        bending = equilibrium.bending
        normal = stacked([equilibrium.normal, equilibrium.normal])
        if self.only is not None or self.waived is not None:
            chosen = np.tile(self._checked if self.only is None else self.only, 2)
            merely_holding = ~chosen & np.tile(self._checked, 2)
            limits.append((bending - normal)[merely_holding])
            bending, normal = bending[chosen], normal[chosen]
        if self._crushing is not None:
            limits.append(self._crushing.squash_limits)
        bounded = self.stress and bool(np.isfinite(assembly.strength[~assembly.joints.sunk]).all())
        return ratios_on(equilibrium, bending, normal, stacked(limits), self.stress_limits, bounded)

    @lazy
    def _tie_break(self) -> TieBreak | SparseTieBreak:
        return tie_break_of(self.equilibrium)

    @property
    def _start(self) -> WarmStart | None:
        """The warm start, if there is one that fits."""
        if self.start is None or self.equilibrium.balance is not None:
            return None
        return self.start if len(self.start.x) == self.equilibrium.unknowns + 1 else None

    @lazy
    def _near_safest(self) -> _Hint | None:
        """Where the safest state is likely to be, going by the warm start."""
        return None if self._start is None else self._hint_at(self._start.x)

    @lazy
    def _near_drawn(self) -> _Hint | None:
        """Where the state that is drawn is likely to be, going by the warm start."""
        drawn = None if self._start is None else self._start.drawn
        return self._near_safest if drawn is None or drawn.x is None else self._hint_at(drawn.x)

    def _hint_at(self, x: Floats) -> _Hint:
        if self._crushing is None:
            return _Hint(x, np.empty((0, len(x))))
        return _Hint(x, self._crushing.limits_near(x))

    def _binding(self, start: WarmStart) -> Flags | None:
        """The ratios from which to seek the proof first.

        The proof says which of several parts is to blame. Of two that are equally so, as mirror
        images are, a drag keeps to the one that it has named.
        """
        if len(self.equilibrium.assembly.members) == 1 or self.equilibrium.is_narrowed:
            return np.ones(len(self._fit.numerators), dtype=bool)
        return None if start.dual_values is None else start.dual_values > 0

    @lazy
    @working_out("the safety factor")
    def _search(self) -> _Search:
        """The search for the safest state, from the warm start if there is one that fits."""
        start = self._start or WarmStart(self._tie_break.unconstrained())
        guess = start.x
        near = self._near_safest
        lead = None
        if near is not None and start.ratio is not None:
            lead = Lead(start.ratio, near.limits, self._binding(start))
        if self._crushing is None:
            return _Search(self._fit.minimise(guess, lead))
        fit = replace(self._fit, lazy_limits=checking_once(self._crushing.broken_limits))
        conflict = None
        if start.conflict is not None and fit.bounded:
            within_joints = fit.limits_at(1.0)
            conflict = find_conflict(within_joints, self._crushing.broken_limits, start.conflict)
        if conflict is not None or fit.greatest_ignoring_limits(guess) > 1:
            # Where no line fits, stress has no meaning, and the factor is that of geometry alone.
            unstressed = self.unstressed.optimum
            if unstressed is None or unstressed.ratio > 1:
                return _Search(unstressed, conflict)
            guess = unstressed.x
        if conflict is not None:
            return _Search(None, conflict)
        optimum = fit.minimise(guess, lead)
        if optimum is not None and optimum.ratio > 1 and fit.bounded and self.unstressed.stands:
            return _Search(None)
        if optimum is None and not self.unstressed.stands:
            return _Search(self.unstressed.optimum)
        return _Search(optimum)

    @property
    def optimum(self) -> LeastRatio | None:
        """The least, over all states, of the greatest |e| / h; None if no state has one."""
        return self._search.optimum

    @property
    def unstressed(self) -> "Limits":
        """The same limits, without those on stress."""
        return self._without_stress if self._limits_stress else self

    @property
    def _limits_stress(self) -> bool:
        links = self.equilibrium.assembly.links
        has_strut = any(not link.bar.pulls and link.capacity < np.inf for link in links)
        return self.stress and (has_strut or self._crushing is not None)

    @lazy
    def _without_stress(self) -> "Limits":
        return replace(self, stress=False)

    @lazy
    def at_any_thrust(self) -> "Limits":
        """The same limits, without those on the vaults' thrusts."""
        return replace(self, thrusts=())

    @lazy
    def by_shape(self) -> "Limits":
        """The same states, with no limit but that no joint takes tension."""
        return replace(self, friction=None, stress=False, capacities=False)

    def warm_start(self, drawn: State | None = None) -> WarmStart | None:
        """A start for the search in a similar model; None if this one would mislead it.

        `drawn` is the state that is shown. If nothing has asked for the safest, the start that
        this model had is handed on.
        """
        if self._start is not None and drawn is not None and not is_known(self, "_search"):
            return self._start._replace(drawn=drawn)
        try:
            x = self.best_x
        except SolverError:
            return None  # the other model is then solved from nothing
        if self.needs_endless_thrust:
            return None
        if self.fault == "stress":
            conflict = self._search.conflict or Conflict(np.empty((0, len(x))), x)
            relaxed = self._diagnosis.relaxed.optimum
            if relaxed is None:
                return WarmStart(x, conflict)
            return WarmStart(x, conflict, relaxed.ratio, None, relaxed.dual_values)
        drawn = None if drawn is self.best else drawn
        if self.optimum is None:
            return WarmStart(x, drawn=drawn)
        return WarmStart(x, None, self.optimum.ratio, drawn, self.optimum.dual_values)

    def break_tie(self, limits: Rows, known: Floats, near: _Hint | None = None) -> Floats:
        """The x within the limits that the tie-break picks; `known`, if DAQP finds none.

        It saves steps if the answer is close to `near`.
        """
        if len(known) == 1:
            return known
        near = near or _Hint(known, limits[:0])
        return self._tie_break.within(limits, known, self.stress_limits, near.x, near.limits)

    def state(self, x: Floats) -> State:
        """The forces in kN that go with an x."""
        return State.of(self.equilibrium, x, self.friction)

    @lazy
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
        """For each joint, how much it holds the safety factor down; 0 where it is not tightest."""
        if self.optimum is None or self.fault not in (None, "fit"):
            return blame.for_hinging(self.best, None)
        if self.fault == "fit" and self._diagnosis.relaxed is not self:
            return self._diagnosis.relaxed.blame
        return blame.for_hinging(self.best, self.optimum.dual_values)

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
            relaxed = self.unstressed if relaxed is self else replace(relaxed, stress=False)
            if relaxed.stands:
                return _Diagnosis("stress", relaxed)
        if self.friction is not None:
            relaxed = replace(relaxed, friction=None)
            if relaxed.stands:
                return _Diagnosis("friction", relaxed)
        if self.optimum is None:
            return _Diagnosis("fit", relaxed)
        return _Diagnosis("fit", self if self._crushing is None else self.unstressed)

    @lazy
    def wants_another_thrust(self) -> bool:
        """Whether no line fits, though one would if the vaults could give any thrust."""
        return bool(self.thrusts) and self.fault == "fit" and self.at_any_thrust.stands

    @property
    def vaults_at_their_limits(self) -> list[str]:
        """The vaults whose thrust is at an end of its range in the `best` state."""
        x = self.best_x
        return [v.name for v in self.thrusts if (v.limits(self.equilibrium) @ x).max() > -1e-4]

    @property
    def fault(self) -> Fault | None:
        """Why it does not stand; None if it does."""
        return None if self.stands else self._diagnosis.fault

    @lazy
    @working_out("the least friction")
    def _least_friction(self) -> LeastRatio | None:
        """The least, over the states that fit, of the greatest |V| / N."""
        slides = self.fault == "friction"
        rough = self._diagnosis.relaxed if slides else replace(self, friction=None)
        # What stands with its own friction stands with any, which spares a search.
        known = self if self.stands or self.friction is None else rough
        if not known.stands:
            return None
        shear, normal = self._shear_and_normal
        stress_limits = rough.stress_limits
        if stress_limits is not None:
            stress_limits = checking_once(stress_limits)
        fitting = relaxed_to_include(rough.within_joints, known.best_x)
        grip = ratios_on(self.equilibrium, shear, normal, fitting, stress_limits)
        found = grip.minimise(known.best_x) if shear.shape[0] else LeastRatio(0.0, known.best_x)
        # An interior point is already in the midst of the states that are as good.
        if found is None or self.equilibrium.balance is not None:
            return found
        limits = grip.limits_at(grip.just_over(found.ratio))
        return found._replace(x=rough.break_tie(limits, found.x))

    @property
    def friction_needed(self) -> float:
        """The least coefficient of friction with which a line fits; infinite if none fits."""
        return math.inf if self._least_friction is None else self._least_friction.ratio

    @lazy
    def slip_blame(self) -> Floats:
        """For each joint, how much it is the cause of the least friction; 0 where it needs less."""
        found = self._least_friction
        if found is None:
            return blame.for_sliding(self.best)
        return blame.for_least_friction(self.state(found.x), found, self._can_slide)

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
            return self._tie_break.unconstrained()
        ratio = self.optimum.ratio
        allowed = max(self._fit.just_over(ratio), ZERO_RATIO)
        if self.needs_endless_thrust:
            # No drawing holds an endless thrust. Give up a third of the margin for a finite one.
            allowed = ratio + (1 - ratio) / 3 if ratio <= 1 else 1.2 * ratio
        if ratio <= 1:
            allowed = min(allowed, 1.0)
        return self.break_tie(self._fit.limits_at(allowed), self.optimum.x, self._near_safest)

    @property
    def within_joints(self) -> Rows:
        """As `admissible`, but without solving, and so with no allowance for rounding."""
        return self._fit.limits_at(1.0)

    @lazy
    def admissible(self) -> Rows:
        """The limits that a state must meet in order to hold, except those on stress."""
        limits = self.within_joints
        if self.optimum is None or not self.stands:
            return limits
        # At the very limit the band is a hair wide: keep the known state within it.
        return relaxed_to_include(limits, self.optimum.x)

    def least(self, row: Floats) -> Floats | None:
        """The x that holds and makes the row least; None if the row has no bound."""
        known = self._least_by_row
        key = row.tobytes()
        if key not in known:
            quick = self._proven_least(row, self.admissible)
            known[key] = self._least_by_programme(row) if quick is None else quick
        return known[key]

    @lazy
    def _least_by_row(self) -> dict[bytes, Floats | None]:
        """What `least` has found. A drag of the user's own line asks again in each frame."""
        return {}

    @working_out("the least and the most forces")
    def _least_by_programme(self, row: Floats) -> Floats | None:
        stress_limits, optimum = self.stress_limits, self.optimum

        def broken(x: Floats) -> Rows:
            # At the very limit of stress too, the known state must stay within the band.
            assert stress_limits is not None
            rows = stress_limits(x)
            return relaxed_to_include(rows, optimum.x) if optimum and self.stands else rows

        with programme_on(self.equilibrium) as programme:
            programme.set_limits(self.admissible, lazy_limits=stress_limits and broken)
            found = programme.minimise(row)
        if found is NoOptimum.INFEASIBLE:
            raise logged_failure("the solver lost a state that it had found before")
        return None if isinstance(found, NoOptimum) else found

    def _proven_least(self, row: Floats, limits: Floats) -> Floats | None:
        """What `least` gives, if DAQP finds it and its proof holds. That is many times quicker."""
        near = self._near_drawn
        if near is None or not self.equilibrium.unknowns:
            return None
        # This is as fine as HiGHS's tolerance, so that the tie-break has the same room after it.
        noise = self.equilibrium.noise / 10
        nearest, others = split_limits(limits, near.x, noise, self.stress_limits)
        return minimise_linear(row, np.concatenate([nearest, near.limits]), near.x, noise, others)

    def region_probe(self) -> RegionProbe | SparseProbe:
        """A probe of the states that hold, out to 200 times the load where they have no end."""
        if (balance := self.equilibrium.balance) is not None:
            return SparseProbe(balance, self.admissible, 200.0, self.stress_limits)
        return RegionProbe(self.admissible, self.best_x, 200.0, self.stress_limits)

    def state_at(self, row: Floats, extreme: Floats) -> State:
        """The state that the tie-break picks, of all that hold with the row as at `extreme`."""
        return self._state_at(row, extreme, self.admissible)

    def state_from_start(self, row: Floats) -> State | None:
        """The state that makes the row least, if the warm start leads there with no search.

        None proves nothing. A frame of a drag that draws such a state need not find the safest.
        """
        if self._start is None or self._start.drawn is None or self.equilibrium.loose.any():
            return None
        limits = self.within_joints
        if (extreme := self._proven_least(row, limits)) is None:
            return None
        self._least_by_row[row.tobytes()] = extreme
        return self._state_at(row, extreme, limits)

    def _state_at(self, row: Floats, extreme: Floats, holding: Rows) -> State:
        level = row.copy()
        level[-1] -= row @ extreme
        limits = stacked([holding, np.array([level, -level])])
        return self.state(self.break_tie(limits, extreme, self._near_drawn))

    def where(self, rows: Floats, joints: Flags) -> "Limits | None":
        """The states in which the rows are zero; None if the rows are not independent.

        If that fixes the forces in `joints`, their limits are waived, and the rest of the masonry
        is solved for its own safety around them.
        """
        equilibrium = self.equilibrium.where(rows)
        if equilibrium is None:
            return None
        fixed = not equilibrium.varies(joints) and equilibrium.varies(~joints)
        waived = joints if fixed else None
        start = None if self._start is None else start_from(self._start.drawn, equilibrium, waived)
        return replace(self, equilibrium=equilibrium, waived=waived, start=start)


class _Diagnosis(NamedTuple):
    """Why masonry does not stand."""

    fault: Fault
    # The limits under which the least bad state is sought.
    relaxed: Limits
