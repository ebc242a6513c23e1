"""The handles on the chain's weights. Each sets a point load on the stone that it stands for."""

from dataclasses import replace

import numpy as np

from statics.base.geometry import Point, as_point
from statics.base.handles import Grid, Handle
from statics.base.units import figure
from statics.changes.records import names
from statics.loads.point import PointLoad, bearers
from statics.model.model import Model
from statics.views.teaching.chain import HangingChain


def _place_on(chain: HangingChain, course: int) -> Point:
    """A point that loads only that course, in line with its weight: on its back if that will do."""
    arch = chain.arch
    assembly = chain.plate.assembly
    stones = arch.stones.start + np.flatnonzero(arch.work.course == course)
    stone = int(stones[assembly.weight[stones].argmax()])
    x, y = assembly.centroid[stone].round(4).tolist()
    if (back := arch.work.back) is not None and back.reach[0] <= x <= back.reach[1]:
        on_back = x, round(back.height(x), 6)
        if bearers(on_back, assembly)[0].tolist() == [stone]:
            return on_back
    return x, y


def _with_weight(chain: HangingChain, course: int, size: float) -> Model:
    """The model with a point load of that size on a course, or with none for 0."""
    model = chain.plate.model
    loads = list(model.loads)
    if course in chain.added:
        number, _ = chain.added[course]
        load = loads[number]
        assert isinstance(load, PointLoad)
        loads[number : number + 1] = [replace(load, force=(0.0, -size))] if size else []
    elif size:
        name = f"weight {course + 1}"
        at = _place_on(chain, course)
        loads.append(
            PointLoad(at=at, force=(0.0, -size), name=None if name in names(model) else name)
        )
    return replace(model, loads=loads)


def _handle(chain: HangingChain, course: int, at: Point, force: float) -> Handle[Model]:
    def move(to: Point, grid: Grid) -> Model:
        if to[1] == at[1]:
            return chain.plate.model
        stretch = chain.stretch(course) + at[1] - to[1]
        is_slack = stretch < grid.step / (100 if grid.free else 1)
        size = 0.0 if is_slack else grid.snap_size(chain.load_for(stretch))
        return _with_weight(chain, course, size)

    value = figure(force, "kN")
    if course in chain.added:
        value += f", with {figure(chain.added[course][1], 'kN')} added"
    key = f"weight {course + 1}"
    return Handle(key, key.capitalize(), at, value, move, (0.0, 1.0), "edge")


def weight_handles(chain: HangingChain) -> list[Handle[Model]]:
    """A handle on each weight. Down makes it heavier, and up lighter, as far as the bare stone."""
    each = zip(chain.courses.tolist(), chain.centres, chain.forces.tolist(), strict=True)
    return [_handle(chain, course, as_point(at), force) for course, at, force in each]
