"""The doubt about a vault or a dome in whose web no network was found."""

from collections.abc import Iterator

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import as_point
from statics.base.units import figure, rough_length
from statics.base.wording import Wording, later, phrase
from statics.results.doubts.doubt import Suspicion
from statics.results.webs import WebAssessment

# The size of the doubt where no pattern can carry the loads at all.
_NO_NETWORK = 1000.0


def web_suspicions(analysis: MasonryAnalysis) -> Iterator[Suspicion]:
    for member in analysis.webs.members:
        web = WebAssessment(analysis.webs, member, analysis.calm, analysis.combinations)
        if not web.fits:
            yield _suspicion(web)


def _suspicion(web: WebAssessment) -> Suspicion:
    case, combination = web.worst
    name = web.member.part.name
    where = f" in “{combination.name}”" if web.has_several_cases else ""
    cures: list[Wording] = []
    if (thickness := case.thickness_needed) is not None:
        cures.append(phrase("it were {} thick", later(rough_length, thickness)))
    if (ridge := case.web.ridge_weight_needed) is not None:
        weight = later(figure, case.web.loading.ridge + ridge, "kN/m")
        cures.append(phrase("its ridge weight were {}", weight))
    cure = phrase(" One fits if " + ", or if ".join(["{}"] * len(cures)) + ".", *cures)
    cuts = web.member.work.cuts
    return Suspicion(
        kind="web",
        part=name,
        finding=phrase(
            "No network of thrust was found within the web of “{}”{}, which is {} thick.{}",
            name,
            where,
            later(rough_length, case.web.shell.thickness),
            cure if cures else "",
        ),
        remedy="More backing or another shape may do too. That none was found proves nothing.",
        condition=f"the web of “{name}” holds",
        at=as_point(cuts[len(cuts) // 2, 1]),
        size=_NO_NETWORK if case.web.safest is None else case.web.safest.need,
    )
