"""The states that a masonry allows: the safest, the least bad, and those of extreme thrust."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Flags, Floats, totals
from statics.base.lazy import lazy
from statics.masonry.assembly import Assembly
from statics.masonry.crushing import Crushing
from statics.masonry.equilibrium import Equilibrium
from statics.masonry.state import State
from statics.solvers.least_ratio import LEAST, PRECISION, Least, Ratios
from statics.solvers.programme import (
    Broken,
    NoOptimum,
    Programme,
    Refutation,
    Sounding,
    eased,
    quadratic,
    refuted,
)

Fault = Literal["loose", "fit", "friction", "stress", "bars"]


@dataclass(frozen=True, eq=False)
class Limits:
    """A family of states under the limits of masonry.

    No joint takes tension. Where the model says so, none slides or is overstressed, and no bar
    carries more than it can.
    """

    equilibrium: Equilibrium
    friction: float | None
    stress: bool = True
    capacities: bool = True
    # If given, the safety factor is that of these joints, while the others merely hold.
    only: Flags | None = None
    # Joints that no limit applies to, because nothing is left that could change them.
    waived: Flags | None = None
    # Where the search begins, if `start_from` has said. Looser limits on the same states share it.
    _guess: list[Floats] = field(default_factory=list)
    # If a like model was overstressed, the proof of that.
    _witness: list[Refutation] = field(default_factory=list, init=False)

    @lazy
    def _checked(self) -> Flags:
        return (
            np.ones(len(self.equilibrium.wrench), dtype=bool)
            if self.waived is None
            else ~self.waived
        )

    @lazy
    def _crushing(self) -> Crushing | None:
        strength = np.where(self._checked, self.equilibrium.assembly.strength, np.inf)
        return Crushing.of(self.equilibrium, strength) if self.stress else None

    @property
    def _broken(self) -> Broken:
        return None if self._crushing is None else self._crushing.broken

    @lazy
    def _grip(self) -> tuple[Floats, Floats]:
        """Shear over normal force, each way, at the joints that can slide."""
        rows, free = self.equilibrium, self._checked & ~self.equilibrium.assembly.joints.bonded
        return np.concatenate([rows.shear[free], -rows.shear[free]]), np.tile(
            rows.normal[free], (2, 1)
        )

    @lazy
    def _capacity(self) -> Floats:
        """What each link may carry. A strut's limit is one of stress."""
        return np.array(
            [
                link.capacity if (self.capacities if link.bar.pulls else self.stress) else np.inf
                for link in self.equilibrium.assembly.links
            ]
        )

    @lazy
    def _fit(self) -> Ratios:
        """At each joint, the eccentricity over the room that there is for it, each way."""
        rows = self.equilibrium
        limits = [-rows.bars]
        if rows.assembly.links:
            capacity = self._capacity / rows.force_unit
            capped = rows.bars[np.isfinite(capacity)]
            capped[:, -1] -= capacity[np.isfinite(capacity)]
            limits.append(capped)
        if self.friction is not None:
            shear, normal = self._grip
            limits += [shear - self.friction * normal, -rows.normal[: 0 if self.friction else None]]
        over, under = rows.bending, np.tile(rows.normal, (2, 1))
        if self.only is not None or self.waived is not None:
            chosen = np.tile(self._checked if self.only is None else self.only, 2)
            limits.append((over - under)[~chosen & np.tile(self._checked, 2)])
            over, under = over[chosen], under[chosen]
        if self._crushing is not None:
            limits.append(self._crushing.squashing)
        bounded = self.stress and bool(
            np.isfinite(rows.assembly.strength[~rows.assembly.joints.sunk]).all()
        )
        return Ratios(over, under, np.concatenate(limits), rows.noise, self._broken, bounded)

    @lazy
    def _squares(self) -> Floats:
        """The tie-break: the squared joint moments, and a trace of the squared forces.

        It is strictly convex, so the state it picks is unique, and symmetric in a symmetric model.
        """
        rows, assembly = self.equilibrium, self.equilibrium.assembly
        bending = rows.bending[: len(rows.normal)] * ~assembly.joints.sunk[:, None]
        weight = np.ones((len(bending), 1))
        if len(assembly.members) > 1:
            # Each joint by its own force, or heavy piers would push every flyer's line to its edge.
            x = _least_squares(_squares_of(bending, rows, weight))
            owners = assembly.stone_member[assembly.joints.behind]
            size = np.hypot(rows.normal @ x, rows.shear @ x) + 1e-6
            size += totals(assembly.stone_member, assembly.weight)[owners] / rows.force_unit / 4
            weight = size.min(initial=1.0) / size[:, None]
        return _squares_of(bending, rows, weight)

    @lazy
    def _tightest(self) -> Least | None:
        guess = self._guess[0] if self._guess else _least_squares(self._squares)
        crushing, fit = self._crushing, self._fit
        if crushing is None:
            return fit.least(guess)
        if self._witness:
            found = refuted(fit.within(1.0), crushing.broken, self._witness[0])
            self._witness[:] = [] if found is None else [found]
        if self._witness or fit.greatest_regardless(guess) > 1:
            # Where no line fits, stress has no meaning, and the factor is that of geometry alone.
            unstressed = self._unstressed._tightest
            if unstressed is None or unstressed.ratio > 1:
                return unstressed
            guess = unstressed.x
        least = None if self._witness else fit.least(guess)
        if least is not None and least.ratio > 1 and fit.bounded and self._unstressed.stands:
            return None
        return least

    @lazy
    def _unstressed(self) -> "Limits":
        return replace(self, stress=False)

    @lazy
    def by_shape(self) -> "Limits":
        """With no limit but that no joint takes tension."""
        return replace(self, friction=None, stress=False, capacities=False)

    def start_from(self, other: "Limits") -> None:
        """Begin the search at the optimum of a like model, as the last frame of a drag is.

        That saves steps, and moves the result by less than its precision.
        """
        alike = self.equilibrium.unknowns == other.equilibrium.unknowns
        found = other.__dict__.get("_best")
        if alike and found is not None and not other.needs_endless_thrust:
            self._guess[:] = [found]
            if other.fault == "stress" and self._fit.bounded and "_tightest" not in self.__dict__:
                self._witness[:] = other._witness or [Refutation(np.empty((0, len(found))), found)]

    def _settled(self, limits: Floats, known: Floats) -> Floats:
        """The state within the limits that the tie-break picks, or else the one known."""
        if len(known) == 1:
            return known
        squares = self._squares / np.abs(self._squares[:-1, :-1]).max()
        curvature, noise = np.ascontiguousarray(squares[:-1, :-1]), self.equilibrium.noise
        found = quadratic(
            curvature, squares[:-1] @ known, eased(limits, known), known, noise, self._broken
        )
        return known if found is None else found

    def state(self, x: Floats) -> State:
        return State.of(self.equilibrium, x, self.friction)

    @property
    def stands(self) -> bool:
        fits = self._tightest is not None and self._tightest.ratio <= 1
        return fits and not self.equilibrium.loose.any()

    @lazy
    def safety_factor(self) -> float:
        """Infinite if a line can run through the middle of every joint; 0 if there is no state."""
        if self._tightest is None or self.equilibrium.loose.any():
            return 0.0
        ratio, limit = self._tightest.ratio, self._tightest.limit
        ratio = limit if limit is not None and ratio <= 1 else ratio
        return math.inf if ratio < LEAST else 1 / ratio

    def for_joints(self, joints: Flags) -> "Limits":
        """Those whose safety factor is that of these joints, while the others merely hold."""
        return self if joints.all() else replace(self, only=joints, _guess=[])

    @property
    def needs_endless_thrust(self) -> bool:
        """Whether the line only gets safer as the thrust grows, as in a flat arch."""
        return self._tightest is not None and self._tightest.limit is not None

    @lazy
    def blame(self) -> Floats:
        """For each joint, how much it holds the safety factor down; 0 where it is not tightest.

        It is the work that the joint does in the mechanism. A light flyer whose line is drawn out
        to help a heavy wall does little, and the wall much.
        """
        state = self.best
        prices = self._tightest.prices if self._tightest and self.fault in (None, "fit") else None
        if self.fault == "fit" and self._relaxed[1] is not self and self._tightest is not None:
            return self._relaxed[1].blame
        work = np.abs(state.normal) * self.equilibrium.assembly.half_length
        if prices is not None and len(prices) == 2 * len(work):
            work = prices.reshape(2, -1).sum(axis=0) * np.abs(state.normal)
        return _among(state.tightest, work, self.equilibrium.assembly)

    @lazy
    def _relaxed(self) -> "tuple[Fault, Limits]":
        """Why it does not stand, and the limits under which the least bad state is sought."""
        assembly = self.equilibrium.assembly
        if self.equilibrium.loose.any():
            return "loose", self
        relaxed = self
        steps: list[tuple[Fault, bool, dict[str, bool | None]]] = [
            (
                "bars",
                self.capacities
                and any(x.bar.pulls and x.capacity < np.inf for x in assembly.links),
                {"capacities": False},
            ),
            ("stress", self._crushing is not None, {"stress": False}),
            ("friction", self.friction is not None, {"friction": None}),
        ]
        for fault, applies, change in steps:
            if applies:
                first = fault == "stress" and relaxed is self
                relaxed = self._unstressed if first else replace(relaxed, **change)  # type: ignore[arg-type]
                if relaxed.stands:
                    return fault, relaxed
        if self._tightest is None:
            return "fit", relaxed
        return "fit", self if self._crushing is None else self._unstressed

    @property
    def fault(self) -> Fault | None:
        return None if self.stands else self._relaxed[0]

    @lazy
    def _least_friction(self) -> Least | None:
        rough = self._relaxed[1] if self.fault == "friction" else replace(self, friction=None)
        if not rough.stands:
            return None
        grip = Ratios(*self._grip, rough.admissible, self.equilibrium.noise, rough._broken)
        found = grip.least(rough._best) if len(grip.over) else Least(0.0, rough._best)
        if found is None:
            return None
        return found._replace(x=rough._settled(grip.within(found.ratio * (1 + PRECISION)), found.x))

    @property
    def friction_needed(self) -> float:
        """The least friction with which a line fits; infinite if none fits."""
        return math.inf if self._least_friction is None else self._least_friction.ratio

    @lazy
    def slip_blame(self) -> Floats:
        """For each joint, how much it is the cause of the least friction; 0 where it needs less."""
        found, assembly = self._least_friction, self.equilibrium.assembly
        state = self.best if found is None else self.state(found.x)
        work = np.abs(state.shear)
        if found is None:
            return _among(state.sliding, work, assembly)
        if found.prices is not None:
            prices = np.zeros(len(work))
            prices[self._checked & ~assembly.joints.bonded] = found.prices.reshape(2, -1).sum(0)
            work = prices * np.abs(state.normal)
        return _among(state.friction_needed >= found.ratio * (1 - 1e-3), work, assembly)

    @lazy
    def best(self) -> State:
        """The safest state. If none holds, the least bad."""
        return self.state(self._best)

    @lazy
    def _best(self) -> Floats:
        if self.fault == "friction":
            # The state that needs least friction is the best picture, but any other will do.
            with suppress(SolverError):
                if self._least_friction is not None:
                    return self._least_friction.x
        if self.fault is not None and self._relaxed[1] is not self:
            return self._relaxed[1]._best
        if self._tightest is None:
            return _least_squares(self._squares)
        ratio = self._tightest.ratio
        wider = max(ratio * (1 + PRECISION), LEAST)
        if self.needs_endless_thrust:
            # No drawing holds an endless thrust. Give up a third of the margin for a finite one.
            wider = ratio + (1 - ratio) / 3 if ratio <= 1 else 1.2 * ratio
        return self._settled(
            self._fit.within(min(wider, 1.0) if ratio <= 1 else wider), self._tightest.x
        )

    @lazy
    def admissible(self) -> Floats:
        """The limits that every state that holds must meet, but for those on stress."""
        limits = self._fit.within(1.0)
        # At the very limit the band is a hair wide: keep the known state within it.
        return eased(limits, self._tightest.x) if self.stands and self._tightest else limits

    def least(self, row: Floats) -> Floats | None:
        """The x that holds with the row least; None if it has no bound."""
        return self.least_of_each([row])[0]

    def least_of_each(self, rows: Sequence[Floats]) -> list[Floats | None]:
        """As `least`, for several rows, with the limits set up once."""
        with Programme() as programme:
            programme.limit(self.admissible, broken=self._broken)
            found = [programme.least(row) for row in rows]
        if any(each is NoOptimum.INFEASIBLE for each in found):
            raise SolverError("the solver lost a state that it had found before")
        return [None if isinstance(each, NoOptimum) else each for each in found]

    def sounding(self) -> Sounding:
        """For probing the states that hold, out to 200 times the load where they have no end."""
        return Sounding(self.admissible, self._best, 200.0, self._broken)

    def state_at(self, row: Floats, extreme: Floats) -> State:
        """The one state, of all that hold with the row as it is at `extreme`, that ties go to."""
        level = row.copy()
        level[-1] -= row @ extreme
        return self.state(self._settled(np.vstack([self.admissible, level, -level]), extreme))

    def where(self, rows: Floats, but: Flags) -> "Limits | None":
        """The states in which the rows are zero.

        Where that settles the joints `but`, the rest is solved for its own safety around them.
        """
        equilibrium = self.equilibrium.where(rows)
        if equilibrium is None:
            return None
        moving = np.abs(equilibrium.wrench[..., :-1]).max(axis=(1, 2), initial=0.0) > 1e-9
        settled = equilibrium.unknowns > 0 and not moving[but].any()
        return replace(self, equilibrium=equilibrium, waived=but if settled else None, _guess=[])


def _among(joints: Flags, work: Floats, assembly: Assembly) -> Floats:
    """For these joints, the work of the whole part that each is in; 0 for the others."""
    if len(assembly.members) == 1:
        return joints.astype(float)
    owner = assembly.stone_member[assembly.joints.behind]
    by_part = totals(owner, work * joints)[owner]
    share = joints * by_part / max(float(by_part.max(initial=0.0)), 1e-300)
    if not share.any():
        return joints.astype(float)
    # An arch in the same mechanism as its pier falls because that pier gives way.
    is_pier = np.array([len(x.work.cuts) > 0 and not x.part.spans for x in assembly.members])
    return np.where(share > 1e-6, share + is_pier[owner], 0.0)


def _squares_of(bending: Floats, rows: Equilibrium, weight: Floats) -> Floats:
    moments = bending * weight
    forces = (rows.wrench[:, :2] * weight[..., None]).reshape(-1, bending.shape[1])
    bars = rows.bars * weight.min(initial=1.0)
    return np.asarray(moments.T @ moments + 1e-4 * (forces.T @ forces + bars.T @ bars))


def _least_squares(squares: Floats) -> Floats:
    """The x that makes x·squares·x least, with no limits at all."""
    curvature = squares[:-1, :-1]
    ridge = 1e-14 * np.abs(curvature).max(initial=0.0) * np.eye(len(curvature))
    return np.append(np.linalg.solve(curvature + ridge, -squares[:-1, -1]), 1.0)
