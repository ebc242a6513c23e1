"""Doubts about the loads: those that do not act as they are drawn, and roofs that lift."""

from collections.abc import Iterator

import numpy as np

from statics.analysis.frame_analysis import FrameAnalysis
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.errors import SolverError
from statics.base.geometry import Point, as_point
from statics.base.units import figure, metres, rough_length
from statics.base.wording import later, phrase
from statics.loads.load import action_of
from statics.masonry.places import listed
from statics.mechanics.combinations import factor_on
from statics.model.bays import bays_of, common_bay
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.framed import Framed, framed_of
from statics.parts.part import Masonry, Part
from statics.parts.roles import drawing_of, editing_of, stonework
from statics.parts.roofing import Roofing
from statics.results.doubts.doubt import Suspicion

# Bays within this share of each other are one.
_SAME_BAY = 0.02


def load_suspicions(masonry_analysis: MasonryAnalysis, model: Model) -> Iterator[Suspicion]:
    """The doubts about loads that are known without solving."""
    yield from _missed_loads(masonry_analysis, model)
    yield from _roofs_that_miss(masonry_analysis)
    yield from _odd_bays(model)
    yield from _unused_loads(masonry_analysis)


def _unused_loads(masonry_analysis: MasonryAnalysis) -> Iterator[Suspicion]:
    """A doubt for each case whose loads are in no combination."""
    for case in masonry_analysis.cases:
        own = masonry_analysis.own(case, roofed=True)
        if own and not any(factor_on(each, case) for each in masonry_analysis.combinations):
            stones = np.concatenate([forces.stone for forces in own])
            member = masonry_analysis.assembly.member_of(stones[0] if len(stones) else 0)
            yield Suspicion(
                kind="unused loads",
                part=member.part.name,
                subject=case,
                finding=f"The loads of case “{case}” are in no combination.",
                remedy="Give them a factor under Combinations, or remove them.",
                condition=f"the loads of case “{case}” never act",
                at=as_point(member.work.box.mean(axis=0)),
            )


def _roofs_and_frames(masonry_analysis: MasonryAnalysis) -> list[Roofing]:
    return list(dict.fromkeys([*masonry_analysis.roofs, *masonry_analysis.frames.parts]))


def _middle(part: Part) -> Point:
    """The middle of the box round a part, in m."""
    points = (
        stonework(part).box
        if isinstance(part, Masonry)
        else drawing_of(part).pick_lines().reshape(-1, 2)
    )
    return as_point((points.min(axis=0) + points.max(axis=0)) / 2)


def _missed_loads(masonry_analysis: MasonryAnalysis, model: Model) -> Iterator[Suspicion]:
    """A doubt for each load that does not lie on the masonry that carries it."""
    for number, load in enumerate(model.loads):
        if number in masonry_analysis.frames.taken:
            continue
        if (miss := action_of(load).miss(masonry_analysis.assembly, model.loads)) is not None:
            name = load.name or f"load {number + 1}"
            called = f"“{name}”" if load.name else name
            yield Suspicion(
                kind="missed load",
                part=miss.part,
                subject=name,
                finding=phrase("{}{} {}", called[0].upper(), called[1:], miss.finding),
                remedy="Move it on to the masonry that carries it.",
                condition=f"{called} {miss.condition}",
                at=miss.at,
                size=miss.by,
            )


def _roofs_that_miss(masonry_analysis: MasonryAnalysis) -> Iterator[Suspicion]:
    """A doubt for each bearing of a roof or a frame that reaches no masonry."""
    assembly = masonry_analysis.assembly
    lowest = float(assembly.boxes[:, 0, 1].min()) + assembly.gaps.grain
    for part in _roofs_and_frames(masonry_analysis):
        for at in masonry_analysis.grounded(part):
            end = f"the {'left' if at[0] < _middle(part)[0] else 'right'} end"
            said = f"{end.capitalize()} of “{part.name}” reaches no masonry"
            if not isinstance(part, Framed):
                kind = "missed load"
                finding = f"{said}, so the nearest stone takes its load."
                condition = f"{end} of “{part.name}” is carried to the nearest stone"
            elif at[1] > lowest:
                kind = "assumed ground"
                finding = f"{said}, so fixed ground is assumed there."
                condition = f"there is firm ground at {end} of “{part.name}”"
            else:
                continue
            yield Suspicion(
                kind=kind,
                part=part.name,
                subject=end,
                finding=finding,
                remedy="Drag it on to its wall.",
                condition=condition,
                at=at,
            )


def _odd_bays(model: Model) -> Iterator[Suspicion]:
    """A doubt for each part whose bay differs from that of the rest."""
    bays = bays_of(model.parts)
    weather_bay = model.weather.bay if model.weather else None
    if len({*bays.values(), weather_bay} - {None}) < 2:
        return
    usual = weather_bay or common_bay(model.parts)
    assert usual is not None
    others = [f"“{name}”" for name, bay in bays.items() if bay == usual] or ["the weather"]
    for part in model.parts:
        bay = bays.get(part.name, usual)
        if abs(bay - usual) > _SAME_BAY * usual:
            has = "has" if len(others) == 1 else "have"
            yield Suspicion(
                kind="bay",
                part=part.name,
                finding=phrase(
                    "“{}” has a bay of {}, but {} {} {}.",
                    part.name,
                    later(metres, bay),
                    listed(others),
                    has,
                    later(metres, usual),
                ),
                remedy="Give them all the length of building that this section carries.",
                condition=f"“{part.name}” really has a bay of its own",
                at=_middle(part),
                size=max(bay / usual, usual / bay),
            )


def uplift(masonry_analysis: MasonryAnalysis) -> Iterator[Suspicion]:
    """A doubt for each roof that some combination lifts off a bearing."""
    for roof in _roofs_and_frames(masonry_analysis):
        if not editing_of(roof).anchors():
            continue
        lifts = [
            masonry_analysis.on_walls(roof, each)[:, 1] for each in masonry_analysis.combinations
        ]
        worst, end = np.unravel_index(np.round(lifts, 9).argmax(), np.shape(lifts))
        if (lift := float(lifts[worst][end])) > 1e-9:
            wall = f"its {'right' if end else 'left'} bearing"
            combination = masonry_analysis.combinations[worst]
            yield Suspicion(
                kind="uplift",
                part=roof.name,
                finding=phrase(
                    "In “{}”, “{}” lifts off {} with {}. It is taken as anchored there.",
                    combination.name,
                    roof.name,
                    wall,
                    later(figure, lift, "kN"),
                ),
                remedy="Make it heavier, or see that it has such an anchor.",
                condition=f"“{roof.name}” is anchored to {wall}",
                at=editing_of(roof).anchors()[end],
                size=lift,
            )


def are_all_proved(masonry_analysis: MasonryAnalysis, model: Model) -> bool:
    """Whether it stands in every pattern of the passing loads, though not all were tried.

    Each pattern of n loads is a mean of those in which one acts alone at n times its size, or
    none does. A mean of states that hold also holds.
    """
    states = cases_of(model).states
    if states.complete:
        return True
    if not states.bounding or masonry_analysis.frames.parts:
        return False
    try:
        return all(masonry_analysis.limits(each).stands for each in states.bounding)
    except SolverError:
        return False


def untried(model: Model) -> Iterator[Suspicion]:
    """A doubt if the passing loads have too many patterns for all to be tried."""
    if not cases_of(model).states.complete:
        yield Suspicion(
            kind="untried loads",
            part=model.parts[0].name,
            finding="The passing loads can be on and off in too many ways to try them all: "
            f"{len(cases_of(model).combinations)} were tried.",
            remedy="Give loads that act together a case of their own, or name the combinations.",
            condition="no pattern of the passing loads is worse than those tried",
            at=_middle(model.parts[0]),
        )


def frame_suspicions(frame_analysis: FrameAnalysis) -> Iterator[Suspicion]:
    """The doubts about frames that are nearly mechanisms, and loads that miss their nodes."""
    for part in frame_analysis.parts:
        # A space frame that is slow to solve has its say only once it is solved.
        if not frame_analysis.settled and part.slow:
            continue
        skeleton = framed_of(part).skeleton
        if skeleton and (times := skeleton.shakiness):
            yield Suspicion(
                kind="near mechanism",
                part=part.name,
                finding=f"“{part.name}” is nearly a mechanism: a load at the wrong node could "
                f"cause forces some {figure(float(f'{times:.2g}'))} times as great.",
                remedy="Brace it, or open out the bars that lie almost in line.",
                condition=f"“{part.name}” is never loaded in another way",
                at=_middle(part),
                size=times,
            )
    for number, (part, node, load) in frame_analysis.taken.items():
        apart = float(np.linalg.norm(framed_of(part).nodes[node] - load.at))
        if apart > 0.02 * np.ptp(framed_of(part).nodes, axis=0).max():
            name = load.name or f"load {number + 1}"
            called = f"“{name}”" if load.name else name
            yield Suspicion(
                kind="missed load",
                part=part.name,
                subject=name,
                finding=phrase(
                    "A load lies {} from the nearest node of “{}”, and acts there.",
                    later(rough_length, apart),
                    part.name,
                ),
                remedy="Move it on to a node.",
                condition=f"{called} acts on the nearest node",
                at=(load.at[0], load.at[-1]),
                size=apart,
            )
