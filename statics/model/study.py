"""Which way of bringing the model down is shown, and how far it has been taken."""

from dataclasses import dataclass
from typing import Annotated

from statics.base.fields import Choice, Number, Pair, Text
from statics.base.geometry import Point
from statics.base.record import Record

STUDIES = {
    "live": "Live load",
    "wind": "Wind",
    "tilt": "Tilting table",
    "moving": "Moving load",
    "spread": "Spreading support",
    "lean": "Leaning buttress",
}

SUPPORT = Pair(
    "Support", "The support that is nearest to this point moves.", "m", blank="the rightmost"
)
DIRECTION = Number(
    "Direction",
    "The direction in which the support moves, anticlockwise from the right.",
    "°",
    blank="outwards",
    least=-360,
    most=360,
)
OF = Choice("Of", "The cause of collapse that is studied.", options=tuple(STUDIES))
AT = Number("At", "The value at which the study's slider stands.", blank="collapse")


@dataclass(frozen=True, kw_only=True)
class Study(Record):
    """A study of collapse in the window. It makes no difference to the verdict.

    Attributes:
        of: what brings the model down: "live", "wind", "tilt", "moving", "spread" or "lean".
        part: the name of the arch to watch; None for the likeliest.
        support: a point near the support that moves, in m; None for the rightmost.
        direction: the way that the support moves, in degrees anticlockwise from the right;
            None for outwards.
        at: where the study's slider stands; None for the point of collapse.

    Raises:
        ModelError: if `of` is no study, or another field is out of range.
    """

    of: Annotated[str, OF]
    part: Annotated[str | None, Text("Part", "The arch to watch.", blank="the likeliest")] = None
    support: Annotated[Point | None, SUPPORT] = None
    direction: Annotated[float | None, DIRECTION] = None
    at: Annotated[float | None, AT] = None
