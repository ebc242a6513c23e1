"""The doubt about fill that helps, and the analysis that shows how much it does."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import as_point
from statics.base.lazy import kept_with_first
from statics.loads.load import action_of
from statics.mechanics.combinations import Combination
from statics.results.doubts.doubt import Suspicion


@kept_with_first
def with_fill_as_weight(analysis: MasonryAnalysis) -> MasonryAnalysis | None:
    """The analysis with fill that only weighs; None if it has no other."""
    given = analysis.given
    loads = tuple(action_of(load).as_weight() for load in given.loads)
    if loads == given.loads:
        return None
    return MasonryAnalysis(replace(given, loads=loads), analysis.frames)


def unheld_fill(analysis: MasonryAnalysis, combination: Combination) -> Iterator[Suspicion]:
    """A doubt for each arch on piers that needs the resistance of its fill. It must stand.

    Only ground can be trusted to hold fill at the sides.
    """
    assembly = analysis.assembly
    propped = [assembly.members[x] for x in np.unique(assembly.stone_member[assembly.props.stone])]
    raised = [x for x in propped if np.isin(x.joints, assembly.grounded).sum() < 2]
    if not raised or (plain := with_fill_as_weight(analysis)) is None:
        return
    if plain.limits(combination).stands:
        return
    for member in raised:
        name = member.part.name
        yield Suspicion(
            kind="unheld fill",
            part=name,
            finding=f"It stands only with the help of its fill, but “{name}” does not spring from "
            "the ground, and nothing is known to hold that fill at the sides.",
            remedy="Accept this if an embankment or the next span holds it.",
            condition=f"the fill over “{name}” is held at both sides",
            at=as_point(member.work.box.mean(axis=0)),
        )
