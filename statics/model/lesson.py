"""A lesson: a text beside the model, and goals for the program to check."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, NamedTuple

from statics import loads, parts
from statics.base import units
from statics.base.errors import ModelError
from statics.base.fields import Keyed, Text, shown, spelling, suggestion
from statics.base.record import Record, declared
from statics.mechanics.weather import Weather

# What a condition may ask for, besides any key of the model, of a part or of a load.
OF_MODEL = ("stands", "safety_factor", "weight", "volume", "friction", "cracks", "cracks_fit")
OF_PART = (
    *("weight", "safety_factor", "kern", "span", "thrust_min", "thrust_max"),
    *("mine_fits", "mine_thrust", "crack_thrust"),
)
SWITCHES = "stands", "cracks_fit", "mine_fits"
MOST_GOALS = 20


class Condition(NamedTuple):
    # The part or load that it is about; None for the whole model.
    owner: str | None
    measure: str
    relation: str
    value: float | str | bool


def _condition(text: str) -> Condition:
    subject, relation, value = [*re.split(r"(<=|>=|=<|=>|==|[<>=≤≥])", text, maxsplit=1), "", ""][
        :3
    ]
    owner, _, measure = subject.strip().rpartition(".")
    kinds = (*parts.KINDS.values(), *loads.KINDS.values(), Weather)
    valid = dict.fromkeys([*OF_PART, *(key for x in kinds for key in declared(x))])
    if (measure := spelling(measure)) not in (valid if owner else OF_MODEL):
        hint = suggestion(measure, valid if owner else OF_MODEL)
        raise ModelError(f"asks for {shown(measure)}, which is not known. {hint}")
    relation = {"≤": "<=", "=<": "<=", "≥": ">=", "=>": ">=", "==": "="}.get(relation, relation)
    word = spelling(value.strip().strip("'\""))
    if measure in SWITCHES:
        if (relation, word) not in (("", ""), ("=", "true"), ("=", "false")):
            raise ModelError(f"compares {measure}. Write it alone, or with = false.")
        return Condition(owner or None, measure, "=", word != "false")
    if not word:
        raise ModelError(f"names {measure} but no value. Write, say, {measure} >= 3.")
    if relation == "=" and word[0].isalpha():
        return Condition(owner or None, measure, relation, word)
    try:
        return Condition(owner or None, measure, relation, units.typed(value))
    except ModelError:
        raise ModelError(f"has {shown(value.strip())}. Write a number, in m or kN.") from None


def conditions(text: str) -> list[Condition]:
    if not (found := [_condition(each) for each in text.split(";") if each.strip()]):
        raise ModelError("has no condition. Write one, such as safety_factor >= 3.")
    return found


@dataclass(frozen=True)
class Conditions(Text):
    def clean(self, value: object) -> str:
        conditions(text := super().clean(value))
        return text


TEXT = Text("Text", "In Markdown.", most=20_000)
GOALS = Keyed(
    "Goals",
    "Each in words, with its conditions.",
    each=Conditions("", ""),
    example='{ "Make it stand" = "stands" }',
)
DONE = Text("Done", "What is said once every goal is met.", may_be_empty=True, most=20_000)


@dataclass(frozen=True, kw_only=True)
class Lesson(Record):
    """It makes no difference to the verdict."""

    text: Annotated[str, TEXT]
    done: Annotated[str, DONE] = ""
    goals: Annotated[Mapping[str, str] | None, replace(GOALS, blank="no task")] = None

    def _check(self) -> None:
        if len(self.goals or ()) > MOST_GOALS:
            raise ModelError(f"goals has too many. Write at most {MOST_GOALS}.", ("goals",))
