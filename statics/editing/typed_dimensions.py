"""Changes a model so that one of the user's dimensions has the length that was typed over it."""

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from statics.base.errors import ModelError
from statics.base.handles import tidy
from statics.changes.carrying import parts_under
from statics.changes.records import Address, with_record, with_view
from statics.changes.values import with_value
from statics.model.model import Model
from statics.parts.roles import editing_of
from statics.views.diagrams.annotations import line_of

# Gives the model with a part moved, or with one of its sizes grown, by so many metres.
Way = Callable[[float], Model]
# A dimension's ends are kept to the micrometre, so it has its length within this, in m.
TOLERANCE = 3e-6
MOST_STEPS = 12


def _length(model: Model, index: int) -> float:
    return line_of(model.dimensions[index])[1]


def _ways(model: Model, index: int) -> Iterator[Way]:
    """The changes that may lengthen a dimension, with the likeliest to be meant first."""
    dimension = model.dimensions[index]
    line, old = line_of(dimension)
    first, last = parts_under(model.parts, dimension.between)
    if last is None:
        raise ModelError("its second end lies on no part, so there is nothing to move.")

    def moved(part: int, sign: float, by: float) -> Model:
        (x0, y0), (x1, y1) = line.ends
        share = sign * by / max(old, 1e-9)
        shift = tidy((x1 - x0) * share), tidy((y1 - y0) * share)
        return with_record(
            model, Address("parts", part), editing_of(model.parts[part]).moved(shift)
        )

    def grown(key: str, size: float, by: float) -> Model:
        return with_value(model, Address("parts", last), key, tidy(size + by))

    if first == last:
        for size in editing_of(model.parts[last]).sizes():
            if size.field.unit == "m" and math.isclose(size.value, old, abs_tol=1e-4):
                yield functools.partial(grown, size.key, size.value)
        return
    yield functools.partial(moved, last, 1.0)
    if first is not None:
        yield functools.partial(moved, first, -1.0)


def _reached(way: Way, index: int, old: float, length: float) -> Model | None:
    """The model in which one way gives the length, by the secant method; None if it cannot.

    Twins and attached parts may move the other end too. The first step is half of what is wanted,
    so that two ends that move towards each other do not pass.
    """
    last_step, last_length = 0.0, old
    step = (length - old) / 2
    for _ in range(MOST_STEPS):
        changed = way(step)
        found = _length(changed, index)
        if abs(found - length) <= TOLERANCE:
            return changed
        gain = (found - last_length) / (step - last_step)
        if abs(gain) < 0.05:
            return None
        last_step, last_length = step, found
        step += (length - found) / gain
    return None


def with_dimension_typed(model: Model, index: int, length: float) -> Model:
    """The model changed so that one of the user's dimensions has a length.

    Between two parts, the one at its second end moves, or failing that the other. On one part, it
    must be one of its sizes. Attach, and then Mirror, are set aside if they would undo the change.

    Raises:
        ModelError: if nothing gives it that length.
    """
    if length <= 0:
        raise ModelError("a length must be more than 0.")
    old = _length(model, index)
    if abs(length - old) <= TOLERANCE:
        return model
    loose = with_view(model, "attach", False)
    refusal = None
    for start in dict.fromkeys((model, loose, with_view(loose, "mirror", None))):
        for way in _ways(start, index):
            try:
                changed = _reached(way, index, old, length)
            except ModelError as error:
                refusal = refusal or error
                continue
            if changed is not None:
                return changed if start is model else replace(changed, view=model.view)
        # A length that the attached parts cannot take is no reason to tear them apart.
        if refusal is not None:
            raise refusal
    raise ModelError("it measures none of the part's sizes. Drag the part's handles instead.")
