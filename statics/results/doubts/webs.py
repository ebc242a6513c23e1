"""Doubts about vaults and domes in three dimensions."""

from collections.abc import Iterator

import numpy as np

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.analysis.riders import between_springers
from statics.base.geometry import Point, as_point
from statics.base.units import figure, rough_length
from statics.base.wording import Wording, later, phrase
from statics.masonry.assembly import Member
from statics.parts.roles import editing_of
from statics.results.doubts.doubt import Suspicion
from statics.results.webs import WebAssessment

# The size of the doubt where no pattern can carry the loads at all.
_NO_NETWORK = 1000.0
# The span of a vault over the thinnest web that was built. Half a brick over 14 m is 117.
THINNEST_WEB = 150.0


def web_suspicions(analysis: MasonryAnalysis) -> Iterator[Suspicion]:
    for member in analysis.webs.members:
        web = WebAssessment(analysis.webs, member, analysis.calm, analysis.combinations)
        if not web.fits:
            yield _suspicion(web)
        elif slender := _slender(web):
            yield slender
        yield from _unweighed(analysis, member)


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
    other = "A hoop" if case.web.shell.form == "dome" else "More backing"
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
        remedy=f"{other} or another shape may do too. That none was found proves nothing.",
        condition=f"the web of “{name}” holds",
        at=_crown(web.member),
        size=_NO_NETWORK if case.web.safest is None else case.web.safest.need,
    )


def _slender(web: WebAssessment) -> Suspicion | None:
    """The doubt about a web so thin that it may buckle, whatever network it holds."""
    shell = web.shown.shell
    span = 2 * float(shell.profile.soffit[:, 0].max())
    if span <= THINNEST_WEB * shell.thickness:
        return None
    name = web.member.part.name
    return Suspicion(
        kind="thin web",
        part=name,
        finding=phrase(
            "The web of “{}” is {} thick over a span of {}. So thin a shell may buckle, or be "
            "built out of true by more than that.",
            name,
            later(rough_length, shell.thickness),
            later(rough_length, span),
        ),
        remedy="Make it thicker.",
        condition=f"the web of “{name}” does not buckle",
        at=_crown(web.member),
        size=span / shell.thickness,
    )


def _unweighed(analysis: MasonryAnalysis, member: Member) -> Iterator[Suspicion]:
    """A doubt for each part that bears on a web's back with a force that its networks lack."""
    assembly = analysis.assembly
    found = {}
    for joint in analysis.webs.riders(member).shared.tolist():
        stone = next(x for x in assembly.sides[joint] if not member.holds(np.array(x)))
        found[assembly.member_of(stone).part.name] = as_point(assembly.middle[joint])
    for roof in analysis.roofs:
        stones = analysis.on_bearings(roof, np.zeros((len(editing_of(roof).anchors()), 2)))
        is_inner = between_springers(member, stones.stone)
        if is_inner.any():
            found[roof.name] = as_point(stones.at[is_inner][0])
    name = member.part.name
    for other, at in found.items():
        yield Suspicion(
            kind="web",
            part=name,
            subject=other,
            finding=f"“{other}” bears on the back of “{name}”, whose networks leave that out.",
            remedy="Move it clear, or put a point load in its place.",
            condition=f"the web of “{name}” can carry “{other}”",
            at=at,
        )


def _crown(member: Member) -> Point:
    cuts = member.work.cuts
    return as_point(cuts[len(cuts) // 2, 1])
