"""What the usual friction would change, in a model that sets none.

Without a limit, a joint can hand on a force that runs almost along it, as from a wall down into its
buttress. The safety factor may then be far greater than real masonry would give.
"""

from collections.abc import Iterable
from dataclasses import replace
from weakref import WeakKeyDictionary

from statics.base.errors import SolverError
from statics.base.lazy import kept_with_first
from statics.base.units import HIGHEST_FACTOR, factor
from statics.masonry.limits import Limits
from statics.masonry.state import State
from statics.masonry.warm_start import WarmStart
from statics.results.side_figures import NOT_FOUND

USUAL_FRICTION = 0.6
# A safety factor is worth giving if it is less than this share of the one that is stated.
_WORTH_GIVING = 0.9
_HELD: WeakKeyDictionary[Limits, Limits] = WeakKeyDictionary()


def asks_too_much(state: State) -> bool:
    """Whether a state of a model with no friction needs more than the usual."""
    return state.friction is None and state.friction_needed.max(initial=0.0) > USUAL_FRICTION


def with_usual_friction(limits: Limits, start: WarmStart | None = None) -> Limits:
    """The same limits with that friction. `start` is used if they are not yet known."""
    if limits not in _HELD:
        _HELD[limits] = replace(limits, friction=USUAL_FRICTION, start=start)
    return _HELD[limits]


@kept_with_first
def factor_with_usual_friction(limits: Limits) -> float | None:
    """The safety factor with that friction, or with the model's own; None if the solver fails."""
    try:
        held = with_usual_friction(limits) if asks_too_much(limits.best) else limits
        return held.safety_factor
    except SolverError:
        return None


def caution(stated: float, combinations: Iterable[Limits]) -> str:
    """A sentence on the least factor with the usual friction, or "" if that is near the stated."""
    found = [factor_with_usual_friction(limits) for limits in combinations]
    least = min((each for each in found if each is not None), default=stated)
    opening = f"With the usual friction of {USUAL_FRICTION:g}"
    if least < 1:
        return f"{opening} it would not stand."
    if None in found:
        return f"{opening} the safety factor {NOT_FOUND}."
    if least < _WORTH_GIVING * stated and least <= HIGHEST_FACTOR:
        return f"{opening} the safety factor would be {factor(least)}."
    return ""
