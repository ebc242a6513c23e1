"""The steps that carry a thrust down through piers, flyers and buttresses to the ground."""

from collections.abc import Iterator

import numpy as np

from statics.base.drawing import (
    Arrows,
    Drawing,
    Label,
    Layer,
    Marks,
    Polyline,
    Segments,
    box_around,
)
from statics.base.geometry import Floats, Ints, as_point, length, segments, unit
from statics.base.units import figure, metres
from statics.masonry.assembly import Assembly, Member
from statics.masonry.state import State
from statics.parts.roles import editing_of, stones_of
from statics.views.diagrams import thrust
from statics.views.teaching.step import Step

# The way down is followed through so many parts at most, and a pier is shown at so many beds.
MOST_PARTS = 10
BEDS = 3


def _across(assembly: Assembly, member: Member, joints: Ints) -> list[Member]:
    """The parts on the other side of these joints."""
    stones = assembly.sides[joints].ravel()
    return [assembly.member_of(stone) for stone in stones[(stones >= 0) & ~member.holds(stones)]]


def _below(assembly: Assembly, member: Member) -> list[Member]:
    """The parts that a part hands its force to. An arch's are at its lower end, or its right."""
    if member.part.spans:
        (_, left), (_, right) = editing_of(member.part).anchors()
        last = len(member.work.cuts) - 1
        ends = (0, last) if left < right else (last, 0)
        held = (_across(assembly, member, member.joints[member.cut == end]) for end in ends)
        return next(filter(None, held), [])
    flyers = [
        other
        for other in _across(assembly, member, member.joints)
        if other.part.spans
        and not stones_of(other.part).is_ceiling
        and member not in _below(assembly, other)
    ]
    return flyers + _across(assembly, member, member.joints[member.cut == 0])


def way_down(assembly: Assembly, first: Member) -> list[Member]:
    """The parts from `first` to the ground. Each comes after all those that lead to it."""
    seen: set[Member] = set()
    finished: list[Member] = []

    def visit(member: Member) -> None:
        if member not in seen and len(member.work.cuts) and len(seen) < MOST_PARTS:
            seen.add(member)
            for other in _below(assembly, member)[::-1]:
                visit(other)
            finished.append(member)

    visit(first)
    return finished[::-1]


def _triangle(bearing: Floats, weight: Floats, caption: str, whole: Floats) -> Drawing:
    """The triangle of what bears on a part, its weight, and their resultant.

    `whole` holds the same forces at the foot, so that every bed of one pier has one scale.
    """
    corners = np.array([(0.0, 0.0), bearing, bearing + weight])
    sides = segments(corners[[0, 1, 0]], corners[[1, 2, 2]])
    way = np.copysign(1.0, bearing[0])
    layers: list[Layer] = [Arrows("load", sides[:2]), Arrows("resultant", sides[2:])]
    for name, role, side, to in zip(
        ("bears on it", "weight", "resultant"),
        ("load", "load", "thrust"),
        sides,
        ((way, 1.0), (way, 0.0), (-way, 0.0)),
        strict=True,
    ):
        if (size := float(length(side[1] - side[0]))) > 1e-6 * length(corners[2]):
            layers.append(
                Label(role, f"{name} {figure(size, 'kN')}", as_point(side.mean(axis=0)), to)
            )
    return Drawing(
        tuple(layers),
        box_around(np.vstack([corners, whole, (1e-6, 0.07 * np.abs(whole).max() + 1e-6)])),
        "kN",
        caption,
    )


def _beds(state: State, member: Member) -> list[int]:
    """A few cuts from where the thrust comes in, down to the foot."""
    force = state.across(member)[:, :2]
    line = state.line_of_thrust(member)
    pushed = np.flatnonzero(np.abs(force[:, 0]) > 0.02 * np.abs(force[:, 0]).max() + state.noise)
    top = min(int(pushed.max(initial=0)), len(force) - 2)
    beds = dict.fromkeys(np.linspace(top, 0, BEDS).round().astype(int).tolist())
    return [bed for bed in beds if np.isfinite(line[bed]).all()]


def _down_pier(state: State, member: Member, done: list[Layer], gravity: float) -> Iterator[Step]:
    assembly = state.assembly
    work = member.work
    name = member.part.name
    line = thrust.on_sheet(state.line_of_thrust(member), assembly)
    forces = state.across(member)[:, :2]
    weights = gravity * assembly.weight[member.stones]
    whole = np.array([forces[0], forces[0] + (0.0, weights.sum())])
    for bed in _beds(state, member):
        weight = np.array([0.0, -weights[work.course >= bed].sum()])
        force = forces[bed]
        bearing, own, resultant = (
            figure(float(length(x)), "kN") for x in (force - weight, weight, force)
        )
        cut = work.cuts[bed]
        at = state.line_of_thrust(member)[bed]
        off = float(length(at - cut.mean(axis=0)))
        width = float(length(cut[1] - cut[0]))
        where = "outside it" if off > width / 2 else f"{metres(off)} from its middle"
        yield Step(
            f"Go on down “{name}”",
            f"Above {stones_of(member.part).place_of_cut(bed, work)}, "
            f"{own} of its own stone join the "
            f"{bearing} that bear on it: their resultant of {resultant} meets a bed "
            f"{metres(width)} wide, {where}.",
            [
                *done,
                Polyline("thrust", line[bed:]),
                Segments("lit", cut[None]),
                Arrows(
                    "resultant",
                    segments(line[bed], line[bed, None] + unit(force) * 0.07 * assembly.extent),
                ),
                Marks("now", line[bed, None]),
            ],
            _triangle(force - weight, weight, f"Forces: {name}", whole),
        )


def _through_flyer(state: State, member: Member, done: list[Layer]) -> Step:
    left, right = (state.end_force(member, end) for end in (0, 1))
    head, foot = (left, right) if length(left) < length(right) else (-right, -left)
    return Step(
        f"Go on through “{member.part.name}”",
        f"It leans on the wall with {figure(float(length(head)), 'kN')}, adds its own load, and "
        f"hands {figure(float(length(foot)), 'kN')} to the buttress.",
        done,
        _triangle(head, foot - head, f"Forces: {member.part.name}", foot),
    )


def buttress_steps(state: State, first: Member, gravity: float) -> Iterator[Step]:
    """The steps from `first` down to the ground. If that is an arch, it is taken as done."""
    done: list[Layer] = []
    for member in way_down(state.assembly, first):
        if not member.part.spans:
            yield from _down_pier(state, member, done, gravity)
        line = thrust.on_sheet(thrust.visible_line(state, member)[0], state.assembly)
        done = [*done, Polyline("thrust", line)]
        if member.part.spans and member is not first:
            yield _through_flyer(state, member, done)
