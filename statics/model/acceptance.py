"""A doubt that the user has looked into, and takes upon themselves."""

from dataclasses import dataclass
from typing import Annotated

from statics.base.fields import Choice, Number, Pair, Text
from statics.base.geometry import Point
from statics.base.record import Record

KINDS = (
    "assumed ground",
    "near miss",
    "sliver",
    "rigid arch",
    "locked block",
    "missed load",
    "unused loads",
    "untried loads",
    "bay",
    "uplift",
    "near mechanism",
    "friction",
    "stress",
    "thrust",
    "few stones",
    "slender",
    "long stone",
    "web",
    # Older files may accept this, which no longer arises.
    "thin web",
    "cracks",
    "wedge",
    "unchecked",
)

KIND = Choice("Doubt", "The kind of doubt.", options=KINDS)
PART = Text("Part", "The part that it is about.", may_be_empty=True)
SUBJECT = Text("Subject", "It tells apart that part's doubts of this kind.", may_be_empty=True)
SIZE = Number("Size", "The size of the doubt when it was accepted.", blank="any", least=0.0)
AT = Pair("At", "The place of the doubt when it was accepted.", "m", blank="anywhere")
REASON = Text(
    "Reason", "The reason why the doubt is accepted. The report quotes this.", may_be_empty=True
)


@dataclass(frozen=True, kw_only=True)
class Acceptance(Record):
    """A doubt that the user has looked into and accepts, so that the verdict is free of it.

    Attributes:
        doubt: the `kind` of the doubt.
        part: the `part` of the doubt.
        subject: the `subject` of the doubt.
        size: its `size` when it was accepted. It is open again once it has grown by a tenth.
            None accepts any size.
        at: where it was when it was accepted, in m. It is open again once it lies over 0.5 m
            from there. None accepts it anywhere.
        reason: why it is accepted. The report quotes this.

    Raises:
        ModelError: if `doubt` is no kind of doubt, or another field is out of range.
    """

    doubt: Annotated[str, KIND]
    part: Annotated[str, PART] = ""
    subject: Annotated[str, SUBJECT] = ""
    size: Annotated[float | None, SIZE] = None
    at: Annotated[Point | None, AT] = None
    reason: Annotated[str, REASON] = ""


def doubt_key(acceptance: Acceptance) -> tuple[str, str, str]:
    """The `key` of the doubt that an acceptance names."""
    return acceptance.doubt, acceptance.part, acceptance.subject
