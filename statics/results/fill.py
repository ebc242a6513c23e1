"""Says how much a verdict leans on fill that spreads loads or resists the arch."""

from collections.abc import Iterable

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.errors import SolverError
from statics.base.units import HIGHEST_FACTOR, factor
from statics.mechanics.combinations import Combination
from statics.results.doubts.fill import with_fill_as_weight
from statics.results.side_figures import NOT_FOUND

# A safety factor is worth giving if it is less than this share of the one that is stated.
_WORTH_GIVING = 0.98


def caution(analysis: MasonryAnalysis, stated: float, among: Iterable[Combination]) -> str:
    """A sentence on what a model that stands would be without its fill's help, or ""."""
    if (plain := with_fill_as_weight(analysis)) is None:
        return ""
    opening = "It leans on its fill: were that only a weight,"
    try:
        found = [plain.limits(each) for each in among]
        least = min(limits.safety_factor for limits in found)
        if not all(limits.stands for limits in found):
            return f"{opening} it would not stand."
    except SolverError:
        return f"It may lean on its fill: the factor without that {NOT_FOUND}."
    if least < _WORTH_GIVING * stated and least <= HIGHEST_FACTOR:
        return f"{opening} the factor would be {factor(least)}."
    return ""
