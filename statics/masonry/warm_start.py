"""What one frame of a drag hands to the next, to shorten its search."""

from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats
from statics.masonry.equilibrium import Equilibrium
from statics.masonry.state import State
from statics.solvers.infeasibility import Conflict


class WarmStart(NamedTuple):
    """What a search can take from that of a similar model, such as the last frame of a drag.

    It saves steps, and moves the result by less than the precision of the search.
    """

    x: Floats
    # If that model was overstressed, the limits that proved it.
    conflict: Conflict | None = None
    # The least ratio that it had, if any.
    ratio: float | None = None
    # The state that was drawn, if that was not the safest.
    drawn: State | None = None
    # Those of its least ratio.
    dual_values: Floats | None = None


def start_from(
    drawn: State | None, equilibrium: Equilibrium, waived: Flags | None
) -> WarmStart | None:
    """A start for the search among some of the states, from one that was found in a similar way."""
    if drawn is None or drawn.x is None or len(drawn.wrench) != len(equilibrium.assembly.ends):
        return None
    reach = drawn.reach if waived is None else drawn.reach[~waived]
    x = equilibrium.nearest(drawn.x)
    crushed = drawn.overstressed if waived is None else drawn.overstressed[~waived]
    conflict = Conflict(np.empty((0, len(x))), x) if crushed.any() else None
    return WarmStart(x, conflict, float(np.fmax(reach, 0.0).max(initial=0.0)))
