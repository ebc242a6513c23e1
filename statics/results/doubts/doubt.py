"""A doubt, and whether the user has accepted it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from statics.base.geometry import Point
from statics.base.wording import Wording, worded
from statics.model.acceptance import Acceptance, doubt_key

# An acceptance covers a doubt until that has grown to so many times its size.
_ALLOWANCE = 1.1
# An acceptance covers a doubt until that has moved by so many metres.
_SAME_PLACE = 0.5


@dataclass(frozen=True, kw_only=True)
class Doubt:
    """Something that the verdict takes on trust, or that could overturn it.

    Attributes:
        kind: the kind of doubt, such as "wedge" or "near miss".
        part: the name of the part that it is about.
        subject: what tells apart two doubts of one kind about one part.
        finding: what was found, in whole sentences.
        remedy: what would settle it, in whole sentences.
        condition: what must be true, as a clause that follows "Stands if".
        at: where it is, in m.
        size: its figure in m, kN or MPa, or as a ratio; 0 if it has none. Greater is worse.
        reason: why the user has accepted it, which may be empty; None while it is open.
    """

    kind: str
    part: str
    subject: str = ""
    finding: str
    remedy: str
    condition: str
    at: Point
    size: float = 0.0
    reason: str | None = None

    @property
    def text(self) -> str:
        """The finding and the remedy together."""
        return f"{self.finding} {self.remedy}"

    @property
    def key(self) -> tuple[str, str, str]:
        """The kind, part and subject, by which an acceptance names the doubt."""
        return self.kind, self.part, self.subject


@dataclass(frozen=True, kw_only=True, eq=False)
class Suspicion:
    """A doubt as it is found and kept: before its figures are put in units, or a reason on it."""

    kind: str
    part: str
    subject: str = ""
    finding: str | Wording
    remedy: str
    condition: str | Wording
    at: Point
    size: float = 0.0

    def as_doubt(self) -> Doubt:
        return Doubt(
            kind=self.kind,
            part=self.part,
            subject=self.subject,
            finding=worded(self.finding),
            remedy=self.remedy,
            condition=worded(self.condition),
            at=self.at,
            size=self.size,
        )


def worst_of_each(suspicions: Iterable[Suspicion]) -> list[Suspicion]:
    """The greatest of each doubt that occurs more than once, as in several combinations."""
    found: dict[tuple[str, str, str], Suspicion] = {}
    for each in suspicions:
        key = each.kind, each.part, each.subject
        if key not in found or each.size > found[key].size * (1 + 1e-4):
            found[key] = each
    return list(found.values())


def as_doubts(
    suspicions: Iterable[Suspicion], acceptances: Sequence[Acceptance]
) -> tuple[Doubt, ...]:
    """The doubts in the units that are shown, with the user's reason on each that is accepted."""
    by_key = {doubt_key(each): each for each in acceptances}

    def judged(doubt: Doubt) -> Doubt:
        accepted = by_key.get(doubt.key)
        if accepted is None:
            return doubt
        has_grown = accepted.size is not None and doubt.size > _ALLOWANCE * accepted.size
        has_moved = accepted.at is not None and math.dist(accepted.at, doubt.at) > _SAME_PLACE
        return doubt if has_grown or has_moved else replace(doubt, reason=accepted.reason)

    return tuple(judged(each.as_doubt()) for each in suspicions)


def still_open(doubts: Iterable[Doubt]) -> tuple[Doubt, ...]:
    return tuple(doubt for doubt in doubts if doubt.reason is None)
