"""The least size of one thing with which a model reaches a safety factor or a stress."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from statics.base import units
from statics.base.errors import ModelError
from statics.base.fields import Number, spelling, suggestion
from statics.base.record import Record, edited, fields_in_use
from statics.changes.records import Address, address_of, names, record_at, with_record
from statics.loads.point import PointLoad
from statics.masonry.stacks import stacks_of
from statics.model.model import Model
from statics.parts.part import Masonry
from statics.parts.roles import stones_of
from statics.parts.solid import Outlined, outlined_of
from statics.results.assessment import Assessment, assess
from statics.results.checks.overturning import pushes_on

PRECISION = 1e-6


@dataclass(frozen=True)
class Variable:
    label: str
    unit: str
    value: float
    at: Callable[[float], Record]


@dataclass(frozen=True)
class Sized:
    value: float
    unit: str
    model: Model
    # The safety factor that it then has. Stress or friction may have asked for more.
    factor: float

    def remark(self, wanted: float) -> str:
        """A sentence if something other than the safety factor has set the size."""
        if self.factor < 1.02 * wanted or not self.value:
            return ""
        reached = units.factor(self.factor)
        return f" That gives a factor of {reached}: with less, something else fails first."


def pushed_hardest(model: Model, name: str) -> tuple[Assessment, bool]:
    """The combination that most tips a pier, and whether it tips it to the right."""

    def tipping(result: Assessment) -> float:
        member = result.assembly.member(name)
        for stack in stacks_of(result.assembly):
            if (own := member.holds(stack.courses)).any():
                foot = stack.levels[:-1][own][:1]
                return float(pushes_on(result.limits, stack).tipping(foot)[0])
        return float(result.limits.equilibrium.load[member.stones, 0].sum())

    hardest = max(assess(model).combinations.values(), key=lambda result: abs(tipping(result)))
    return hardest, tipping(hardest) >= 0


def _of_outline(model: Model, part: Outlined) -> dict[str, Variable]:
    corners = np.array(part.outline)
    (left, foot), (right, top) = corners.min(axis=0), corners.max(axis=0)
    weight = assess(model).parts[part.name].weight
    inner = left if pushed_hardest(model, part.name)[1] else right

    def scaled(axis: int, about: float, size: float) -> Callable[[float], Record]:
        def at(value: float) -> Record:
            moved = corners.copy()
            moved[:, axis] = about + (corners[:, axis] - about) * value / size
            return outlined_of(part).with_outline(moved.tolist())

        return at

    width, height = float(right - left), float(top - foot)
    return {
        "length": Variable("Length, from its loaded face", "m", width, scaled(0, inner, width)),
        "width": Variable(
            "Width, about its axis", "m", width, scaled(0, (left + right) / 2, width)
        ),
        "weight": Variable("Weight, by its height", "kN", weight, scaled(1, foot, weight)),
        "height": Variable("Height", "m", height, scaled(1, foot, height)),
    }


def variables(model: Model, address: Address) -> dict[str, Variable]:
    """What can be sized in a part or a load, the likeliest first."""
    record, found = record_at(model, address), dict[str, Variable]()
    if isinstance(record, Outlined):
        found |= _of_outline(model, record)
    if isinstance(record, PointLoad) and (size := math.hypot(*record.force)):
        x, y = record.force
        found["force"] = Variable(
            "Force", "kN", size, lambda v: replace(record, force=(x * v / size, y * v / size))
        )
    for key, field in sorted(
        fields_in_use(record).items(), key=lambda item: item[0] != "thickness"
    ):
        value = getattr(record, key)
        if isinstance(field, Number) and field.least >= 0 and key != "wind_breadth":
            at = lambda v, key=key: edited(record, key, v)  # noqa: E731
            found.setdefault(key, Variable(field.label, field.unit, value or 1.0, at))
    return found


def _score(
    model: Model, address: Address, factor: float, stress: float | None, alone: bool
) -> float:
    """1 or more if the model reaches its target, and larger the better it does."""
    record = record_at(model, address)
    if stress is not None:
        parts = [
            edited(part, "soil" if stones_of(part).ground_strength() else "strength", stress)
            if isinstance(part, Masonry) and (part is record or not isinstance(record, Masonry))
            else part
            for part in model.parts
        ]
        model = replace(model, parts=parts)
    result = assess(model)
    safety = math.inf
    for each in result.combinations.values():
        limits = each.limits
        if alone and isinstance(record, Masonry):
            assembly = result.assembly
            limits = limits.for_joints(assembly.joints_of(assembly.member(record.name)))
        safety = min(safety, limits.safety_factor)
    return min(safety / factor, 1e6)


def least(score: Callable[[float], float], start: float) -> float | None:
    """The least value that scores 1. The score may peak and fall, as a balancing load's does."""
    tried = {start: score(start)}
    for step in (1.3**power for n in range(1, 27) for power in (n, -n)):
        if max(tried.values()) >= 1:
            break
        tried[start * step] = score(start * step)
    high = max(tried, key=tried.__getitem__)
    if 0 < tried[high] < 1:  # a peak may hide between two tries: close in on it
        width = 1.3
        while tried[high] < 1 and width > 1 + PRECISION:
            width **= 0.5
            tried |= {value: score(value) for value in (high * width, high / width)}
            high = max(tried, key=tried.__getitem__)
    if tried[high] < 1:
        return None

    low, (below, above) = high, (tried[high] - 1,) * 2
    while below >= 0:
        if low < 1e-6 * start:
            return low
        high, above, low = low, below, low * 0.7
        below = score(low) - 1
    for turn in range(200):
        if high - low <= PRECISION * high:
            break
        # False position, nudged across the root so that both ends close in; or else bisection.
        share = below / (below - above) + (0.4 if turn % 2 else -0.4) * PRECISION * high / (
            high - low
        )
        middle = low + (high - low) * (share if turn % 3 < 2 and 0 < share < 1 else 0.5)
        if (gap := score(middle) - 1) >= 0:
            high, above = middle, gap
        else:
            low, below = middle, gap
    return high


def sized(
    model: Model,
    address: Address,
    key: str,
    factor: float = 1.0,
    stress: float | None = None,
    alone: bool = False,
) -> Sized | None:
    if not 0 < factor <= 1e4 or not (stress is None or 1e-6 <= stress < 1e9):
        raise ModelError(
            "the factor and the stress must be positive, and the factor at most 10,000."
        )
    known = variables(model, address)
    if spelling(key) not in known:
        raise ModelError(f'"{key}" cannot be sized here. {suggestion(key, known or ["nothing"])}')
    variable = known[spelling(key)]

    def at(value: float) -> Model:
        # Loads stay where they are, so that the answer belongs to the loads as given.
        attached = replace(model, view=replace(model.view, attach=True))
        changed = with_record(attached, address, variable.at(value), carry_loads=False)
        return replace(changed, view=model.view)

    def score(value: float) -> float:
        try:
            return _score(at(value), address, factor, stress, alone)
        except ModelError:  # no valid shape; a solver's failure is not caught, and gives no answer
            return 0.0

    value = least(score, variable.value)
    if value is None:
        return None
    # Rounded up to what can be typed, where that still passes.
    step = 10.0 ** (math.floor(math.log10(value)) - 3)
    rounded = round(math.ceil(value / step) * step, 12)
    chosen = rounded if score(rounded) >= 1 else value
    value = value if value > 1e-6 * variable.value else 0.0
    return Sized(value, variable.unit, at(chosen), score(chosen) * factor)


def by_name(model: Model, name: str) -> Address:
    if name not in (known := names(model)):
        raise ModelError(
            f'no part or load is named "{name}". {suggestion(name, known or ["none"])}'
        )
    return address_of(model, name)


def size(
    model: Model,
    name: str,
    vary: str,
    *,
    factor: float = 1.0,
    stress: float | None = None,
    alone: bool = False,
) -> float | None:
    """The least value of `vary`, in the part or load `name`, that gives this safety factor.

    With `stress`, the part must also keep within that many MPa. With `alone`, only the part itself
    must reach the factor, while the rest merely stands. None if no value will do.
    """
    found = sized(model, by_name(model, name), vary, factor, stress, alone)
    return None if found is None else found.value
