"""Doubts about what the model leaves unlimited: friction, stress and thrust."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.base.geometry import as_point
from statics.base.lazy import kept_with_first
from statics.base.units import figure
from statics.base.wording import Wording, later, phrase
from statics.masonry.least_stress import LeastStress, allowed_share, least_peak
from statics.masonry.limits import Limits
from statics.masonry.places import place_named, place_of
from statics.masonry.walls import side_by_side
from statics.results.doubts.doubt import Suspicion
from statics.results.usual_friction import USUAL_FRICTION
from statics.results.verdict import where_stressed

# The most that a joint of masonry can be trusted with: its friction, and its stress in MPa.
MOST_FRICTION = 0.75
MOST_STRESS = 5.0
# An arch whose span is more than so many times its whole height thrusts with over five times its
# weight. The least give in its abutments lets it snap through.
FLATTEST = 40.0
# An even block of stress can be as little as this share of the peak of a linear one.
_EVEN_SHARE = 0.75


def strength_suspicions(limits: Limits) -> Iterator[Suspicion]:
    """The doubts about friction, stress and thrust. The model must stand."""
    if needs_friction(limits):
        yield _friction_doubt(limits)
    if (least := _excess_stress(limits)) is not None:
        yield _stress_doubt(limits, least)
    else:
        yield from _flat_arches(limits)
    yield from _shared_stress(limits)


def needs_friction(limits: Limits) -> bool:
    """Whether no friction is given, and every line needs more than masonry has."""
    # If the line that is drawn needs no more, there is nothing to solve.
    if limits.friction is not None or limits.best.friction_needed.max() <= MOST_FRICTION:
        return False
    return limits.friction_needed > MOST_FRICTION


def _friction_doubt(limits: Limits) -> Suspicion:
    needed = limits.friction_needed
    assembly = limits.equilibrium.assembly
    joint = int(limits.slip_blame.round(4).argmax())
    where = later(place_named, assembly, joint)
    amount = figure(needed, digits=2) if needed < 10 else "over 10"
    return Suspicion(
        kind="friction",
        part=place_of(assembly, joint)[0],
        finding=phrase(
            "No friction is given, so no joint slides. But any line needs a friction "
            "of {} at {}, and masonry has about {}.",
            amount,
            where,
            f"{USUAL_FRICTION:g}",
        ),
        remedy="Give the model a friction, or see that the stones there are dowelled or keyed.",
        condition=phrase("nothing slides at {}", where),
        at=as_point(assembly.middle[joint]),
        size=min(needed, 10.0),
    )


@kept_with_first
def _excess_stress(limits: Limits) -> LeastStress | None:
    """The least peak stress in masonry that has no allowed stress, if over `MOST_STRESS`."""
    state = limits.best
    assembly = limits.equilibrium.assembly
    unlimited = np.isinf(assembly.strength)
    areas = np.array([link.bar.area for link in assembly.links])
    peaks = np.append(state.bearing_stress[unlimited], state.bars / areas / 1000)
    if peaks.max(initial=0.0) <= MOST_STRESS and state.friction_needed.max() <= MOST_FRICTION:
        return None
    # A line that eases the stress is no use if it would slide.
    if limits.friction is None and limits.friction_needed < MOST_FRICTION:
        limits = replace(limits, friction=MOST_FRICTION)
    least = least_peak(limits, True)
    return least if least is not None and least.share > MOST_STRESS else None


def _stress_doubt(limits: Limits, least: LeastStress) -> Suspicion:
    assembly = limits.equilibrium.assembly
    if least.joint is not None:
        part, _ = place_of(assembly, least.joint)
        at = assembly.middle[least.joint]
    else:
        link = assembly.links[least.link or 0]
        part = link.part.name
        at = link.bar.line[0]
    where = later(where_stressed, assembly, least)
    needs: str | Wording = phrase("needs {}", later(figure, least.share, "MPa"))
    if math.isinf(least.share):
        needs = "runs along the very edge"
    return Suspicion(
        kind="stress",
        part=part,
        finding=phrase(
            "No allowed stress is given, so nothing crushes. But any line {} {}, and "
            "old masonry is not trusted with more than {}.",
            needs,
            where,
            later(figure, MOST_STRESS, "MPa", 1),
        ),
        remedy=f"Give “{part}” a material or an allowed stress, or make it thicker.",
        condition=phrase("the masonry bears the stress {}", where),
        at=as_point(at),
        size=min(least.share, 1e6),
    )


def _shared_stress(limits: Limits) -> Iterator[Suspicion]:
    """A doubt if stones that lie side by side bear their stress only by sharing it evenly.

    Each has a stress of its own, so together they act as a bed that yields. A bed that stays
    elastic has a peak up to a third higher.
    """
    assembly = limits.equilibrium.assembly
    shared = side_by_side(assembly)
    if not (limits.best.bearing_stress > _EVEN_SHARE * assembly.strength)[shared].any():
        return
    least = allowed_share(limits)
    if least is None or least.joint is None or least.share <= _EVEN_SHARE:
        return
    where = later(place_named, assembly, least.joint)
    yield Suspicion(
        kind="shared stress",
        part=place_of(assembly, least.joint)[0],
        finding=phrase(
            "Any line needs {} at {}, and {} is allowed. That is with the stones of a bed "
            "sharing their load evenly; in brittle masonry the peak is up to a third higher.",
            later(figure, least.share * least.allowed, "MPa"),
            where,
            later(figure, least.allowed, "MPa"),
        ),
        remedy="Make it thicker there.",
        condition=phrase("the stones share their load evenly at {}", where),
        at=as_point(assembly.middle[least.joint]),
        size=least.share,
    )


def _flat_arches(limits: Limits) -> Iterator[Suspicion]:
    """A doubt for each arch with no allowed stress that is flatter than `FLATTEST`."""
    equilibrium = limits.equilibrium
    for member in equilibrium.assembly.members:
        span, height = np.ptp(member.work.box, axis=0).tolist()
        if not (member.part.spans and member.part.strength is None and span > FLATTEST * height):
            continue
        row = equilibrium.thrust(member)
        name = member.part.name
        if (x := limits.least(row)) is not None:
            thrust = float(row @ x) * equilibrium.force_unit
            times = thrust / float(equilibrium.assembly.weight[member.stones].sum())
            yield Suspicion(
                kind="thrust",
                part=name,
                finding=phrase(
                    "“{}” is so flat that it needs a thrust of {}, {} times its weight. The "
                    "least give would let it drop.",
                    name,
                    later(figure, thrust, "kN"),
                    figure(times, digits=2),
                ),
                remedy="Give it more rise or more thickness.",
                condition=f"the abutments of “{name}” do not give at all",
                at=as_point(member.work.box.mean(axis=0)),
                size=thrust,
            )
