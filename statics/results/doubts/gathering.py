"""Gathers the doubts of a model: first those that need nothing solved, and then the rest."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.errors import ModelError, SolverError
from statics.base.geometry import as_point
from statics.masonry.places import place_of
from statics.mechanics.combinations import Combination
from statics.model.crack import cracked_joint
from statics.model.model import Model
from statics.results.cracks import CrackAssessment
from statics.results.doubts import drawing, loads, proportions, rigidity, strength
from statics.results.doubts.doubt import Doubt, worst_of_each


def quick_doubts(loading: MasonryAnalysis, model: Model) -> list[Doubt]:
    """Those that are known as soon as an edit is made."""
    return [
        *drawing.of_drawing(loading.assembly, model),
        *loads.of_loads(loading, model),
        *loads.of_frames(loading.frames),
    ]


def slow_doubts(loading: MasonryAnalysis, model: Model) -> list[Doubt]:
    """The others that belong to no one combination."""
    return [
        *drawing.narrow_seats(loading.assembly),
        *loads.uplift(loading),
        *(() if loads.are_all_proved(loading, model) else loads.untried(model)),
        *worst_of_each(proportions.of_proportions(loading.assembly)),
    ]


def doubts_in(loading: MasonryAnalysis, combination: Combination) -> Iterator[Doubt]:
    """Those of a combination in which the model stands."""
    limits = loading.limits(combination)
    checks: dict[str, Callable[[], Iterable[Doubt]]] = {
        "the friction and the stress": lambda: strength.of_strength(limits),
        "finer stones": lambda: rigidity.few_stones(loading, combination),
        "a wedge splitting off": lambda: rigidity.wedges(limits),
    }
    for subject, check in checks.items():
        try:
            found = list(check())
        except (ModelError, SolverError) as error:
            found = [_unchecked(loading, subject, error)]
        for doubt in found:
            if len(loading.combinations) > 1:
                doubt = replace(doubt, finding=f"{doubt.finding} That is in “{combination.name}”.")
            yield doubt


def of_cracks(
    cracks: CrackAssessment | None, loading: MasonryAnalysis, model: Model
) -> list[Doubt]:
    """Cracks that fit no state show that the building is not as it was drawn."""
    try:
        if cracks is None or cracks.fit:
            return []
    except SolverError as error:
        return [_unchecked(loading, "the cracks", error)]
    joint = cracked_joint(model.cracks[0], loading.assembly)[0]
    doubt = Doubt(
        kind="cracks",
        part=place_of(loading.assembly, joint)[0],
        finding="The cracks that are marked fit no state of equilibrium.",
        remedy="Check them, the loads and the shape.",
        condition="it is as it was drawn, which its cracks belie",
        at=model.cracks[0].at,
    )
    return [doubt]


def _unchecked(loading: MasonryAnalysis, subject: str, error: Exception) -> Doubt:
    """A check that fails must not pass for one that found nothing."""
    return Doubt(
        kind="unchecked",
        part=loading.assembly.members[0].part.name,
        subject=subject,
        finding=f"The check of {subject} could not be made: {str(error).rstrip('.')}.",
        remedy="Check that by hand.",
        condition=f"the check of {subject} would find nothing",
        at=as_point(loading.assembly.centre),
    )
