"""The states that a masonry allows: the safest, the least bad, and those of extreme thrust."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from statics.errors import SolverError
from statics.geometry import Floats
from statics.masonry.equilibrium import Equilibrium
from statics.masonry.minimax import LEAST, PRECISION, Least, Ratios
from statics.masonry.programme import NoOptimum, Programme, Sounding, nearest
from statics.masonry.state import State


@dataclass(frozen=True, eq=False)
class Limits:
    """A family of states under the limits of masonry: no tension and, if given, no sliding."""

    equilibrium: Equilibrium
    friction: float | None

    @functools.cached_property
    def _fit(self) -> Ratios:
        """At each joint, the eccentricity over the half length."""
        rows = self.equilibrium
        limits = rows.normal[:0]
        if self.friction is not None:
            grip = self.friction * rows.normal
            limits = np.concatenate([rows.shear - grip, -rows.shear - grip])
            if not self.friction:
                limits = np.concatenate([limits, -rows.normal])
        return Ratios(rows.bending, rows.normal, limits, rows.noise)

    @functools.cached_property
    def _squares(self) -> Floats:
        """The tie-break: the squared joint moments, and a trace of the squared forces.

        It is strictly convex, so the state it picks is unique, and symmetric in a symmetric model.
        """
        rows = self.equilibrium
        forces = rows.normal.T @ rows.normal + rows.shear.T @ rows.shear
        return (rows.bending.T @ rows.bending + 1e-4 * forces) / max(1, len(rows.normal))

    @functools.cached_property
    def _centred(self) -> Floats:
        """The state that the tie-break picks with no limits at all."""
        return np.append(np.linalg.solve(self._squares[:-1, :-1], -self._squares[:-1, -1]), 1.0)

    @functools.cached_property
    def _tightest(self) -> Least | None:
        return self._fit.least(self._centred)

    def _settled(self, limits: Floats, known: Floats) -> Floats:
        return nearest(self._squares, limits, known, self.equilibrium.noise)

    def state(self, x: Floats) -> State:
        return State.of(self.equilibrium, x, self.friction)

    @property
    def stands(self) -> bool:
        fits = self._tightest is not None and self._tightest.ratio <= 1
        return fits and not self.equilibrium.loose.any()

    @functools.cached_property
    def safety_factor(self) -> float:
        """Infinite if a line can run through the middle of every joint; 0 if there is no state."""
        if self._tightest is None or self.equilibrium.loose.any():
            return 0.0
        ratio, _, limit = self._tightest
        ratio = limit if limit is not None and ratio <= 1 else ratio
        return math.inf if ratio < LEAST else 1 / ratio

    @functools.cached_property
    def _safest(self) -> Floats:
        assert self._tightest is not None
        ratio, x = self._tightest[:2]
        eased = max(ratio * (1 + PRECISION), LEAST)
        return self._settled(self._fit.within(min(eased, 1.0) if ratio <= 1 else eased), x)

    @property
    def needs_endless_thrust(self) -> bool:
        """Whether the line only gets safer as the thrust grows, as in a flat arch."""
        return self._tightest is not None and self._tightest.limit is not None

    @functools.cached_property
    def slides(self) -> bool:
        """Whether it fails for want of friction alone."""
        return self.friction is not None and not self.stands and self._rough.stands

    @functools.cached_property
    def _rough(self) -> "Limits":
        return replace(self, friction=None)

    @functools.cached_property
    def _least_friction(self) -> tuple[float, Floats] | None:
        rough, rows = self._rough, self.equilibrium
        if not rough.stands:
            return None
        grip = Ratios(rows.shear, rows.normal, rough.admissible, rows.noise)
        found = grip.least(rough._safest)
        if found is None:
            return None
        return found.ratio, self._settled(grip.within(found.ratio * (1 + PRECISION)), found.x)

    @property
    def friction_needed(self) -> float:
        """The least friction with which a line fits; infinite if none fits."""
        return math.inf if self._least_friction is None else self._least_friction[0]

    @functools.cached_property
    def best(self) -> State:
        """The safest state. If none holds, the least bad."""
        return self.state(self._best)

    @functools.cached_property
    def _best(self) -> Floats:
        if self.slides and self._least_friction is not None:
            return self._least_friction[1]
        if self._tightest is None:
            return self._centred if self.friction is None else self._rough._best
        if not self.needs_endless_thrust:
            return self._safest
        # No drawing holds an endless thrust. Give up a third of the margin for a finite one.
        ratio = self._tightest.ratio
        eased = ratio + (1 - ratio) / 3 if ratio <= 1 else 1.2 * ratio
        return self._settled(self._fit.within(eased), self._safest)

    @functools.cached_property
    def admissible(self) -> Floats:
        """The limits that every state that holds must meet."""
        limits = self._fit.within(1.0)
        if self.stands and self._tightest is not None:
            # At the very limit the band is a hair wide: keep the known state within it.
            limits[:, -1] -= np.maximum(limits @ self._tightest.x, 0.0)
        return limits

    def extremes(self, row: Floats) -> tuple[Floats | None, Floats | None]:
        """The x that hold with the row least and greatest; None where it has no bound."""
        with Programme() as programme:
            programme.limit(self.admissible)
            found = programme.least(row), programme.least(-row)
        if any(x is NoOptimum.INFEASIBLE for x in found):
            raise SolverError("the solver lost a state that it had found before")
        least, most = (None if isinstance(x, NoOptimum) else x for x in found)
        return least, most

    def sounding(self) -> Sounding:
        """For probing the states that hold, out to 200 times the load where they have no end."""
        return Sounding(self.admissible, self._best, 200.0)

    def state_at(self, row: Floats, extreme: Floats) -> State:
        """The one state, of all that hold with the row as it is at `extreme`, that ties go to."""
        level = row.copy()
        level[-1] -= row @ extreme
        return self.state(self._settled(np.vstack([self.admissible, level, -level]), extreme))

    def where(self, rows: Floats) -> "Limits | None":
        equilibrium = self.equilibrium.where(rows)
        return None if equilibrium is None else replace(self, equilibrium=equilibrium)
