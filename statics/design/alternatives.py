"""Keeps several named designs in one model, and switches between them."""

import itertools
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import shapely

from statics.base.errors import ModelError, SolverError
from statics.changes.records import Address, with_record
from statics.design.ghost import ghost_of
from statics.model.alternative import OF_A_DESIGN, Alternative, Ghost
from statics.model.model import Model
from statics.parts.outlined import Outlined, outlined_of
from statics.parts.part import Masonry
from statics.results.assessing import assess

GHOST_NAME = "Ghost"


def _unused_name(taken: Sequence[Alternative]) -> str:
    names = (f"Design {number}" for number in itertools.count(len(taken) + 1))
    return next(name for name in names if all(each.name != name for each in taken))


def designs_of(model: Model) -> list[Alternative]:
    """The model's designs in order. One of them is in use, even if the file names none."""
    designs = list(model.alternatives)
    if not any(each.in_use for each in designs):
        designs.append(Alternative(name=_unused_name(designs), in_use=True))
    return designs


def name_in_use(model: Model) -> str:
    return next(each.name for each in designs_of(model) if each.in_use)


def _tables(design: Model | Alternative) -> dict[str, Any]:
    return {table: getattr(design, table) for table in OF_A_DESIGN}


def model_of(model: Model, design: Alternative) -> Model | None:
    """A design as a model of its own, or None if only its outline is known."""
    if design.ghost is not None:
        return None
    own = {} if design.in_use else _tables(design)
    return replace(model, **own, alternatives=(), ghost=None, study=None, construction=None)


def _ghost_named(model: Model, design: Alternative) -> Ghost | None:
    """A design's ghost, or None if it has no masonry or its figures cannot be found."""
    alone = model_of(model, design)
    found = design.ghost
    if alone is not None and any(isinstance(part, Masonry) for part in alone.parts):
        with suppress(SolverError):
            found = ghost_of(alone)
    return found and replace(found, name=design.name)


def basis_of_ghost(model: Model) -> object:
    """All that the figures of the model's ghost follow from; None unless it shows a whole design.

    A ghost holds the figures that its design had when it was left. They go out of date as the
    settings that all designs share are changed.
    """
    name = model.ghost and model.ghost.name
    design = next((each for each in model.alternatives if each.name == name), None)
    if design is None or design.ghost is not None or design.in_use:
        return None
    return _tables(design), model.friction, model.gap, model.materials, model.weather


def present_ghost(model: Model) -> Ghost | None:
    """The ghost of a model with a `basis_of_ghost`, solved anew; None if that cannot be done."""
    assert model.ghost is not None
    try:
        return _ghost_named(model, _named(model.alternatives, model.ghost.name or ""))
    except ModelError:
        return None


def _put_away(model: Model) -> list[Alternative]:
    """The designs with none in use: that one has taken the model's records with it."""
    designs = designs_of(model)
    return [Alternative(name=x.name, **_tables(model)) if x.in_use else x for x in designs]


def _named(designs: Sequence[Alternative], name: str) -> Alternative:
    return next(each for each in designs if each.name == name)


def with_new_design(model: Model) -> Model:
    """The model with its design kept under its name, and a copy of it in use.

    The one that is kept becomes the ghost.
    """
    if not model.parts:
        raise ModelError("There is nothing to keep yet.")
    kept = _put_away(model)
    ghost = _ghost_named(model, _named(kept, name_in_use(model)))
    copy = Alternative(name=_unused_name(kept), in_use=True)
    return replace(model, alternatives=(*kept, copy), ghost=ghost)


def with_design_in_use(model: Model, name: str) -> Model:
    """The model with another of its designs in use. If it shows a ghost, that is the one left."""
    kept = _put_away(model)
    chosen = _named(kept, name)
    left = _named(kept, name_in_use(model))
    if chosen is left:
        return model
    if chosen.ghost is not None:
        raise ModelError(f"Only the outline of “{name}” was kept, so it cannot be worked on.")
    designs = [Alternative(name=name, in_use=True) if x is chosen else x for x in kept]
    ghost = model.ghost and _ghost_named(model, left)
    return replace(model, **_tables(chosen), alternatives=designs, ghost=ghost)


def with_next_design(model: Model) -> Model:
    names = [each.name for each in designs_of(model) if each.ghost is None]
    return with_design_in_use(model, names[(names.index(name_in_use(model)) + 1) % len(names)])


def with_design_renamed(model: Model, name: str, new: str) -> Model:
    designs = [replace(x, name=new) if x.name == name else x for x in designs_of(model)]
    ghost = model.ghost
    if ghost is not None and ghost.name == name:
        ghost = replace(ghost, name=new)
    return replace(model, alternatives=designs, ghost=ghost)


def without_design(model: Model, name: str) -> Model:
    """The model without a design. If that was in use, the nearest before it takes its place."""
    designs = designs_of(model)
    if name == name_in_use(model):
        place = designs.index(_named(designs, name))
        others = [x for x in (*designs[:place][::-1], *designs[place + 1 :]) if x.ghost is None]
        if not others:
            raise ModelError("It is the only design that can be worked on.")
        model = with_design_in_use(model, others[0].name)
    ghost = None if model.ghost and model.ghost.name == name else model.ghost
    return replace(
        model, alternatives=[x for x in designs_of(model) if x.name != name], ghost=ghost
    )


def with_ghost_of(model: Model, name: str | None) -> Model:
    """The model with the named design as its ghost, or with None without one."""
    return replace(
        model, ghost=_ghost_named(model, _named(designs_of(model), name)) if name else None
    )


def with_ghost_switched(model: Model) -> Model:
    """The model without its ghost; or with that of the last other design, or of a new one."""
    if model.ghost is not None:
        return with_ghost_of(model, None)
    others = [each for each in designs_of(model) if not each.in_use]
    return with_ghost_of(model, others[-1].name) if others else with_new_design(model)


def with_ghost_as_design(model: Model) -> Model:
    """The model with a ghost that shows none of its designs made the first of them."""
    ghost = model.ghost
    if ghost is None or any(each.name == ghost.name for each in model.alternatives):
        return model
    name = ghost.name or GHOST_NAME
    if any(each.name == name for each in model.alternatives):
        name = _unused_name(model.alternatives)
    rebuilt = None
    with suppress(ModelError):
        rebuilt = _rebuilt(model, ghost)
    first = Alternative(name=name, **(_tables(rebuilt) if rebuilt else {"ghost": ghost}))
    designs = designs_of(replace(model, alternatives=(first, *model.alternatives)))
    return replace(model, alternatives=designs, ghost=replace(ghost, name=name))


def _rebuilt(model: Model, ghost: Ghost) -> Model | None:
    """The design that a ghost was, if it differed from the model only in outlines of piers.

    A ghost holds no more than outlines and figures, so this is believed only if the figures agree.
    """
    masonry = [i for i, part in enumerate(model.parts) if isinstance(part, Masonry)]
    if len(masonry) != len(ghost.outlines) or not masonry:
        return None
    near = assess(model).assembly.extent / 1000
    for place, (index, old) in enumerate(zip(masonry, ghost.outlines, strict=True)):
        part = model.parts[index]
        now = assess(model).assembly.members[place].work.shape.exterior
        differs = len(old) > 2 and shapely.hausdorff_distance(now, shapely.LinearRing(old)) > near
        if differs and isinstance(part, Outlined):
            model = with_record(model, Address("parts", index), outlined_of(part).with_outline(old))
    try:
        found = ghost_of(model)
    except SolverError:
        return None
    pairs = (found.volume, ghost.volume), (found.safety_factor or 0.0, ghost.safety_factor or 0.0)
    return model if all(math.isclose(*pair, rel_tol=2e-3) for pair in pairs) else None
