"""A building has one bay: the length of it that the section stands for."""

import statistics
from collections.abc import Sequence
from contextlib import suppress

from statics.base.errors import ModelError
from statics.base.record import edited
from statics.parts.part import Part


def bays_of(parts: Sequence[Part]) -> dict[str, float]:
    """The bay of each vault, roof, truss and rib, by its name."""
    return {part.name: bay for part in parts if (bay := getattr(part, "bay", None))}


def common_bay(parts: Sequence[Part]) -> float | None:
    """The bay that most parts have, in m; of equals the first. None if no part has a bay."""
    bays = bays_of(parts)
    return statistics.mode(bays.values()) if bays else None


def in_bay(part: Part, bay: float | None) -> Part:
    """The part with that bay, if it has a bay at all and can take this one."""
    if bay is not None and bays_of([part]):
        with suppress(ModelError):
            return edited(part, "bay", bay)
    return part
