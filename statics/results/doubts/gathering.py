"""Gathers the suspicions of a model: first those that need nothing solved, and then the rest.

A suspicion becomes a `Doubt` when it is worded and held against the model's acceptances.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.errors import ModelError, SolverError
from statics.base.geometry import as_point
from statics.base.wording import phrase
from statics.masonry.places import place_of
from statics.mechanics.combinations import Combination
from statics.model.crack import cracked_joint
from statics.model.model import Model
from statics.results.cracks import CrackAssessment
from statics.results.doubts import drawing, loads, proportions, rigidity, strength, webs
from statics.results.doubts.doubt import Suspicion, worst_of_each
from statics.results.doubts.fill import unheld_fill


def quick_suspicions(masonry_analysis: MasonryAnalysis, model: Model) -> list[Suspicion]:
    """The doubts that are known without solving, as soon as an edit is made."""
    return [
        *drawing.drawing_suspicions(masonry_analysis.assembly, model),
        *loads.load_suspicions(masonry_analysis, model),
        *loads.frame_suspicions(masonry_analysis.frames),
    ]


def slow_suspicions(masonry_analysis: MasonryAnalysis, model: Model) -> list[Suspicion]:
    """The doubts that take longer to find, and belong to no one combination."""
    doubts = [*drawing.narrow_seats(masonry_analysis.assembly), *loads.uplift(masonry_analysis)]
    doubts += drawing.sunken_rings(masonry_analysis.assembly)
    if not loads.are_all_proved(masonry_analysis, model):
        doubts += loads.untried(model)
    doubts += worst_of_each(proportions.proportion_suspicions(masonry_analysis.assembly))
    try:
        doubts += webs.web_suspicions(masonry_analysis)
    except SolverError as error:
        doubts.append(_unchecked(masonry_analysis, "the webs", error))
    return doubts


def suspicions_in(
    masonry_analysis: MasonryAnalysis, combination: Combination
) -> Iterator[Suspicion]:
    """The doubts of one combination, in which the model must stand."""
    limits = masonry_analysis.limits(combination)
    checks: dict[str, Callable[[], Iterable[Suspicion]]] = {
        "the friction and the stress": lambda: strength.strength_suspicions(limits),
        "finer stones": lambda: rigidity.few_stones(masonry_analysis, combination),
        "a wedge splitting off": lambda: rigidity.wedges(limits),
        "the fill's help": lambda: unheld_fill(masonry_analysis, combination),
    }
    for subject, check in checks.items():
        try:
            found = list(check())
        except (ModelError, SolverError) as error:
            found = [_unchecked(masonry_analysis, subject, error)]
        for doubt in found:
            if len(masonry_analysis.combinations) > 1:
                doubt = replace(
                    doubt, finding=phrase("{} That is in “{}”.", doubt.finding, combination.name)
                )
            yield doubt


def crack_suspicions(
    cracks: CrackAssessment | None, masonry_analysis: MasonryAnalysis, model: Model
) -> list[Suspicion]:
    """A doubt if the cracks fit no state, for then the building is not as it was drawn."""
    try:
        if cracks is None or cracks.fit:
            return []
    except SolverError as error:
        return [_unchecked(masonry_analysis, "the cracks", error)]
    joint = cracked_joint(model.cracks[0], masonry_analysis.assembly)[0]
    doubt = Suspicion(
        kind="cracks",
        part=place_of(masonry_analysis.assembly, joint)[0],
        finding="The cracks that are marked fit no state of equilibrium.",
        remedy="Check them, the loads and the shape.",
        condition="it is as it was drawn, which its cracks belie",
        at=model.cracks[0].at,
    )
    return [doubt]


def _unchecked(masonry_analysis: MasonryAnalysis, subject: str, error: Exception) -> Suspicion:
    """The doubt for a check that failed, which must not pass for one that found nothing."""
    return Suspicion(
        kind="unchecked",
        part=masonry_analysis.assembly.members[0].part.name,
        subject=subject,
        finding=f"The check of {subject} could not be made: {str(error).rstrip('.')}.",
        remedy="Check that by hand.",
        condition=f"the check of {subject} would find nothing",
        at=as_point(masonry_analysis.assembly.centre),
    )
