"""The load cases that a model has, and the combinations of them in which it must stand."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.fields import spelling
from statics.loads.load import Load, action_of
from statics.mechanics.combinations import (
    DEAD,
    LIVE,
    ROOF,
    SNOWS,
    WINDS,
    Combination,
    with_roof_off,
)
from statics.mechanics.weather import Weather
from statics.model.model import Model
from statics.model.usual_combinations import LoadGroup, States, is_wind, usual_states
from statics.parts.roofing import Roofing, roofing_of

_USUAL_WEATHER = Weather()


@dataclass(frozen=True)
class LoadCases:
    """All that follows from a model's loads, roofs and weather, before anything is solved."""

    # The cases that have a load in them, each in one spelling.
    names: tuple[str, ...]
    # The model's own weather, or else the usual one if it has a roof.
    weather: Weather | None
    states: States

    @property
    def combinations(self) -> tuple[Combination, ...]:
        return self.states.combinations


@functools.lru_cache(maxsize=16)
def cases_of(model: Model) -> LoadCases:
    """The load cases of a model, and their combinations."""
    roofed = any(isinstance(part, Roofing) and roofing_of(part).is_roof for part in model.parts)
    weather = model.weather or (_USUAL_WEATHER if roofed else None)

    names = [DEAD]
    if roofed:
        names += [ROOF, *SNOWS]
    if weather is not None:
        names += WINDS
    names += {spelling(load.case): load.case for load in model.loads}.values()

    if not model.combinations:
        states = usual_states(_load_groups(model.loads), roofed, weather is not None)
    elif ROOF in names:
        states = States(tuple(with_roof_off(model.combinations)))
    else:
        states = States(tuple(model.combinations))
    return LoadCases(tuple(dict.fromkeys(names)), weather, states)


def _load_groups(loads: Sequence[Load]) -> tuple[LoadGroup, ...]:
    """The loads in the groups that come and go together.

    Each live load is a group by itself. The loads of any other case make one group.
    """
    by_case: dict[str, list[int]] = {}
    for number, load in enumerate(loads):
        by_case.setdefault(spelling(load.case), []).append(number)
    groups = []
    for numbers in by_case.values():
        case = loads[numbers[-1]].case
        if case == LIVE and len(numbers) > 1:
            for number in numbers:
                label = loads[number].name or f"load {number + 1}"
                groups.append(LoadGroup(case, label, number=number))
        elif is_wind(case):
            push = sum(action_of(loads[number]).sideways_force for number in numbers)
            way = WINDS.get(case, int(np.sign(push)))
            groups.append(LoadGroup(case, case, way))
        else:
            groups.append(LoadGroup(case, "the live load" if case == LIVE else case))
    return tuple(groups)
