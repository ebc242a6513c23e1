"""The least size of one thing with which a model reaches a safety factor or a stress."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from statics.base import units
from statics.base.errors import ModelError
from statics.base.fields import Field, Number, spelling, suggestion
from statics.base.handles import rounded_up
from statics.base.record import Record, edited, fields_in_use
from statics.changes.records import Address, address_of, names, record_at, with_record
from statics.loads.point import PointLoad
from statics.masonry.stacks import stacks_of
from statics.model.model import Model
from statics.parts.outlined import Outlined, outlined_of
from statics.parts.part import Masonry
from statics.parts.roles import stones_of
from statics.results.assessing import assess
from statics.results.assessment import Assessment
from statics.results.checks.overturning import pushes_on

# A size is found to within this share of itself.
PRECISION = 1e-6


@dataclass(frozen=True)
class Variable:
    """A figure of a part or a load that can be sized, with its present value."""

    label: str
    unit: str
    value: float
    # It returns the part or the load with the figure at another value.
    at: Callable[[float], Record]


@dataclass(frozen=True)
class Sized:
    """The least value that will do, and the model with that value rounded up for typing."""

    value: float
    unit: str
    model: Model
    # This is the model's safety factor. Stress or friction may have asked for more.
    factor: float

    def remark(self, wanted: float) -> str:
        """Return a sentence if something other than the safety factor has set the size."""
        if self.factor < 1.02 * wanted or not self.value:
            return ""
        reached = units.factor(self.factor)
        return f" That gives a factor of {reached}: with less, something else fails first."


def pushed_hardest(model: Model, name: str) -> tuple[Assessment, bool]:
    """Return the result of the combination that tips a pier most, and True if to the right."""

    def tipping(result: Assessment) -> float:
        member = result.assembly.member(name)
        for stack in stacks_of(result.assembly):
            if (own := member.holds(stack.courses)).any():
                foot = stack.levels[:-1][own][:1]
                return float(pushes_on(result.limits, stack).tipping(foot)[0])
        return float(result.limits.equilibrium.load[member.stones, 0].sum())

    hardest = max(assess(model).combinations.values(), key=lambda result: abs(tipping(result)))
    return hardest, tipping(hardest) >= 0


def _outline_variables(model: Model, part: Outlined) -> dict[str, Variable]:
    """Return the sizes of a pier or a block that are varied by stretching its outline."""
    corners = np.array(part.outline)
    left, foot = corners.min(axis=0)
    right, top = corners.max(axis=0)
    weight = assess(model).parts[part.name].weight
    _, rightwards = pushed_hardest(model, part.name)
    inner = left if rightwards else right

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


def can_size(model: Model, address: Address) -> bool:
    """Whether a record has anything to vary. Unlike `variables`, it solves nothing."""
    record = record_at(model, address)
    if isinstance(record, PointLoad):
        return any(record.force)
    has_numbers = any(_can_vary(key, field) for key, field in fields_in_use(record).items())
    return address.table in ("parts", "loads") and has_numbers


def _can_vary(key: str, field: Field) -> bool:
    return isinstance(field, Number) and field.least >= 0 and key != "wind_breadth"


def variables(model: Model, address: Address) -> dict[str, Variable]:
    """Return what can be sized in a part or a load, by its key, with the likeliest first."""
    record = record_at(model, address)
    found: dict[str, Variable] = {}
    if isinstance(record, Outlined):
        found |= _outline_variables(model, record)
    if isinstance(record, PointLoad) and (size := math.hypot(*record.force)):
        x, y = record.force
        found["force"] = Variable(
            "Force", "kN", size, lambda v: replace(record, force=(x * v / size, y * v / size))
        )
    thickness_first = sorted(fields_in_use(record).items(), key=lambda item: item[0] != "thickness")
    for key, field in thickness_first:
        value = getattr(record, key)
        if _can_vary(key, field):
            at = functools.partial(edited, record, key)
            found.setdefault(key, Variable(field.label, field.unit, value or 1.0, at))
    return found


def _score(
    model: Model, address: Address, factor: float, stress: float | None, alone: bool
) -> float:
    """Return the safety factor over the wanted one, so that 1 or more reaches the target."""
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
    web = result.parts[record.name].web if isinstance(record, Masonry) else None
    # A barrel and a dome with no hoop have their true stones in the section.
    if web and (stones_of(web.member.part).is_idealised or web.shown.irons):
        safety = min(safety, web.safety_factor)
    return min(safety / factor, 1e6)


def _least_passing(score: Callable[[float], float], start: float) -> float | None:
    """Return the least positive value that scores 1 or more, or None if none is found."""
    high, high_score = _best_found(score, start)
    if high_score < 1:
        return None
    # Step down until a value fails. `below` and `above` are the scores of the two ends, less 1.
    low = high
    below = above = high_score - 1
    while below >= 0:
        if low < 1e-6 * start:
            return low
        high, above = low, below
        low *= 0.7
        below = score(low) - 1
    for turn in range(200):
        if high - low <= PRECISION * high:
            break
        # False position is nudged across the root, to each side in turn, so that both ends close
        # in. Every third turn bisects, in case it stalls.
        nudge = (0.4 if turn % 2 else -0.4) * PRECISION * high / (high - low)
        share = below / (below - above) + nudge
        if turn % 3 == 2 or not 0 < share < 1:
            share = 0.5
        middle = low + (high - low) * share
        if (gap := score(middle) - 1) >= 0:
            high, above = middle, gap
        else:
            low, below = middle, gap
    return high


def _best_found(score: Callable[[float], float], start: float) -> tuple[float, float]:
    """Search both ways from `start` until a value scores 1. Return the best value and its score.

    More is not always better: the score may peak and fall, as that of a balancing load does.
    """
    tried = {start: score(start)}
    for step in (1.3**power for n in range(1, 27) for power in (n, -n)):
        if max(tried.values()) >= 1:
            break
        tried[start * step] = score(start * step)
    best = max(tried, key=tried.__getitem__)
    # A peak may hide between two tries, so the search closes in on the best of them.
    width = 1.3
    while 0 < tried[best] < 1 and width > 1 + PRECISION:
        width **= 0.5
        tried |= {value: score(value) for value in (best * width, best / width)}
        best = max(tried, key=tried.__getitem__)
    return best, tried[best]


def sized(
    model: Model,
    address: Address,
    key: str,
    factor: float = 1.0,
    stress: float | None = None,
    alone: bool = False,
) -> Sized | None:
    """Size the record at an address as `size` does, and return the changed model with the value."""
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
        except ModelError:  # The shape is not valid. A SolverError is no score, and must get out.
            return 0.0

    value = _least_passing(score, variable.value)
    if value is None:
        return None
    # The model gets the value rounded up to four digits, where that still passes.
    rounded = rounded_up(value, 4)
    chosen = rounded if score(rounded) >= 1 else value
    if value <= 1e-6 * variable.value:  # The search found no value too small.
        value = 0.0
    return Sized(value, variable.unit, at(chosen), score(chosen) * factor)


def by_name(model: Model, name: str) -> Address:
    """Return the address of the part or load with this name, or raise a helpful ModelError."""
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
    """Return the least size of one part or load with which a model reaches a safety factor.

    The factor is the geometric one, and must be reached in every combination. Attached parts
    follow the one that is varied, and loads stay where they are. The model is not changed.

    Args:
        model: The model to size.
        name: The name of a part or of a load.
        vary: The key of one of its positive numbers, such as "thickness". A point load also takes
            "force". A pier or a block also takes "length" (with its loaded face held still),
            "width" (about its axis), "height", and "weight" (by changing its height).
        factor: The safety factor to reach, above 0 and at most 10,000.
        stress: A stress in MPa that the part must also keep within. For a footing it is that of
            the soil. If `name` is not masonry, it applies to all the masonry.
        alone: If true, only the named masonry must reach the factor, while the rest merely stands.

    Returns:
        The value in the key's own unit, such as m for a length and kN for a force or a weight,
        whatever units the window shows. It is 0.0 if the target is reached however small the
        value is, and None if no value is found within about 900 times the present one, either way.

    Raises:
        ModelError: The name or the key is unknown, or the factor or the stress is out of range.
        SolverError: The solver failed, so that there is no answer.
    """
    found = sized(model, by_name(model, name), vary, factor, stress, alone)
    return None if found is None else found.value
