"""Checks a model against the goals of its lesson."""

import math
import operator
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.errors import ModelError, SolverError
from statics.base.fields import spelling
from statics.base.record import Record, fields_in_use
from statics.changes.records import address_of, names, record_at
from statics.mechanics.weather import full_wind
from statics.model.lesson import Condition, conditions
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.framed import Framed, framed_of
from statics.parts.part import Part
from statics.parts.roles import editing_of
from statics.results.assessing import assess
from statics.results.assessment import Assessment
from statics.results.parts import PartAssessment

# Numbers this close count as equal, since a drag seldom lands on the last digit.
NEAR = 0.005
_RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": lambda value, most: value <= most + 1e-9 * abs(most),
    ">": operator.gt,
    ">=": lambda value, least: value >= least - 1e-9 * abs(least),
    "=": lambda value, wanted: math.isclose(value, wanted, rel_tol=NEAR, abs_tol=1e-9),
}


class Mark(NamedTuple):
    """Whether one goal of a lesson is met."""

    goal: str
    met: bool
    # Why it could not be checked, if it could not.
    note: str = ""


def _checked(assessment: Assessment, part: str, name: str) -> list[float]:
    """The values of a part's check with that name, in every combination."""
    each = (x.parts[part].checks for x in assessment.combinations.values())
    return [check.value for checks in each for check in checks if check.name == name]


def _of_masonry(assessment: Assessment, name: str, part: PartAssessment, measure: str) -> object:
    """A measure of a masonry part that takes solving, or None if it has no such measure."""
    match measure:
        case "weight" | "thrust_min" | "thrust_max":
            return getattr(part, measure)
        case "safety_factor":
            return min(_checked(assessment, name, "safety factor"), default=None)
        case "web_factor":
            return part.web and part.web.safety_factor
        case "kern":
            return max(_checked(assessment, name, "kern"), default=None)
        case "mine_fits":
            return bool(part.mine and part.mine.holds)
        case "mine_thrust":
            return part.mine and part.mine.thrust
        case "crack_thrust":
            return assessment.cracks and assessment.cracks.thrust.get(name, (None, None))[1]
    return None


def _of_frame(model: Model, part: Framed, measure: str) -> object:
    """A frame's height, or its greatest bar force in any combination; None for other measures."""
    if measure == "rise":
        return float(np.ptp(framed_of(part).nodes[:, -1]))
    if measure != "force":
        return None
    outcomes = frame_analysis_of(model).outcomes(part).values()
    solved = [each.forces for each in outcomes if each.forces is not None]
    if not solved or len(solved) < len(outcomes):
        return None
    return max(float(np.abs(each.bars).max()) for each in solved)


def _of_record(record: Record | None, measure: str) -> object:
    """A measure that can be read off a part, load or weather, or None if it cannot."""
    if record is not None and measure in fields_in_use(record):
        value = getattr(record, measure)
        return math.hypot(*value) if measure in ("force", "intensity") else value
    if measure == "span" and isinstance(record, Part):
        ends = editing_of(record).anchors()
        if len(ends) == 2:
            return ends[1][0] - ends[0][0]
    return None


def _measured(model: Model, owner: str | None, measure: str) -> object:
    """The value of a measure of `owner`, or of the whole model. None if there is no such value."""
    if owner == "weather" and owner not in names(model):
        weather = cases_of(model).weather
        return full_wind(weather) if weather and measure == "wind" else _of_record(weather, measure)
    if owner is not None and owner not in names(model):
        raise ModelError(f"nothing is called “{owner}”")
    if owner is not None:
        record = record_at(model, address_of(model, owner))
        if (value := _of_record(record, measure)) is not None:
            return value
        if isinstance(record, Framed):
            return _of_frame(model, record, measure)
        assessment = assess(model)
        part = assessment.parts.get(owner)
        return part and _of_masonry(assessment, owner, part, measure)
    if measure == "cracks":
        return len(model.cracks)
    if measure == "friction":
        return model.friction
    assessment = assess(model)
    if measure == "cracks_fit":
        return bool(assessment.cracks and assessment.cracks.fit)
    return getattr(assessment, measure)


def _holds(model: Model, condition: Condition) -> bool:
    value = _measured(model, condition.owner, condition.measure)
    wanted = condition.value
    if isinstance(value, bool) or isinstance(wanted, str | bool):
        return spelling(str(value)) == spelling(str(wanted))
    return isinstance(value, int | float) and _RELATIONS[condition.relation](value, wanted)


def marks(model: Model) -> Iterator[Mark]:
    """A mark for each goal of the model's lesson. A goal that cannot be checked is not met."""
    if model.lesson is None or not model.lesson.goals:
        return
    for goal, text in model.lesson.goals.items():
        try:
            yield Mark(goal, all(_holds(model, each) for each in conditions(text)))
        except (ModelError, SolverError) as error:
            yield Mark(goal, False, str(error).split(". ")[0])
