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
    "weight",
    "safety_factor",
    "kern",
    "span",
    "thrust_min",
    "thrust_max",
    "mine_fits",
    "mine_thrust",
    "web_factor",
    "crack_thrust",
)
# These measures are true or false, and take no number.
SWITCHES = "stands", "cracks_fit", "mine_fits"
MOST_GOALS = 20

_RELATION = re.compile(r"(<=|>=|=<|=>|==|[<>=≤≥])")
_USUAL_SPELLINGS = {"≤": "<=", "=<": "<=", "≥": ">=", "=>": ">=", "==": "="}


class Condition(NamedTuple):
    """One test in a goal, such as `arch.thickness <= 0.4`."""

    # The part or load that it is about; None for the whole model.
    owner: str | None
    measure: str
    relation: str
    value: float | str | bool


def _split_at_relation(text: str) -> tuple[str, str, str]:
    """The subject, the relation and the value. With no relation, the last two are empty."""
    found = _RELATION.search(text)
    if found is None:
        return text, "", ""
    relation = _USUAL_SPELLINGS.get(found[0], found[0])
    return text[: found.start()], relation, text[found.end() :]


def _measures_of_parts() -> list[str]:
    """All that a condition may ask of a part, a load or the weather."""
    kinds = (*parts.KINDS.values(), *loads.KINDS.values(), Weather)
    keys = [key for kind in kinds for key in declared(kind)]
    return list(dict.fromkeys([*OF_PART, *keys]))


def _condition(text: str) -> Condition:
    subject, relation, value = _split_at_relation(text)
    owner, _, measure = subject.strip().rpartition(".")
    measure = spelling(measure)
    known = _measures_of_parts() if owner else OF_MODEL
    if measure not in known:
        hint = suggestion(measure, known)
        raise ModelError(f"asks for {shown(measure)}, which is not known. {hint}")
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
    """Read a goal's conditions, which semicolons part. Raises ModelError for a bad one."""
    found = [_condition(each) for each in text.split(";") if each.strip()]
    if not found:
        raise ModelError("has no condition. Write one, such as safety_factor >= 3.")
    return found


@dataclass(frozen=True)
class Conditions(Text):
    """A field of text that holds a goal's conditions."""

    def clean(self, value: object) -> str:
        text = super().clean(value)
        conditions(text)  # Read now, so that a bad one is refused with the file.
        return text


TEXT = Text("Text", "The text of the lesson, in Markdown.", most=20_000)
GOALS = Keyed(
    "Goals",
    "Each goal is given in words, with the conditions that meet it.",
    each=Conditions("", ""),
    example='{ "Make it stand" = "stands" }',
)
DONE = Text("Done", "This text is shown once every goal is met.", may_be_empty=True, most=20_000)


@dataclass(frozen=True, kw_only=True)
class Lesson(Record):
    """A text beside the model, with goals to check. It does not change the verdict.

    Attributes:
        text: the lesson, in Markdown.
        done: what is said once every goal is met.
        goals: each goal in words, with its conditions, as in {"Make it stand": "stands"}.
            Semicolons part the conditions, whose numbers are in m and kN. None sets no task.

    Raises:
        ModelError: if a condition cannot be read, or there are over 20 goals.
    """

    text: Annotated[str, TEXT]
    done: Annotated[str, DONE] = ""
    goals: Annotated[Mapping[str, str] | None, replace(GOALS, blank="no task")] = None

    def _check(self) -> None:
        if len(self.goals or ()) > MOST_GOALS:
            raise ModelError(f"goals has too many. Write at most {MOST_GOALS}.", ("goals",))


def with_owners_renamed(lesson: Lesson, renamed: Mapping[str, str]) -> Lesson:
    """The lesson with new names for the parts and loads that its goals are about."""

    def reworded(condition: str) -> str:
        owner = _condition(condition).owner if condition.strip() else None
        return (
            condition.replace(owner, renamed[owner], 1) if owner and owner in renamed else condition
        )

    goals = {
        words: ";".join(map(reworded, x.split(";"))) for words, x in (lesson.goals or {}).items()
    }
    try:
        return replace(lesson, goals=goals or None)
    except ModelError:  # No condition can hold a name with a semicolon or a relation in it.
        return lesson
