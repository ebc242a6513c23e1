"""What is kept of a frame from one step of a drag to the next is what a fresh start finds."""

from dataclasses import replace

import numpy as np
import pytest

from statics import Frame, ModelError
from statics.base.handles import Grid
from statics.mechanics.frames import reciprocal
from statics.parts import frame
from statics.parts.framed import framed_of
from statics.parts.roles import editing_of
from tests.statics.basilica import BASILICA
from thrustline.base.examples import example

TRUSS = Frame(
    name="truss",
    nodes={"A": (0, 0), "B": (4, 0), "C": (8, 0), "D": (2, 2), "E": (6, 2)},
    bars=[tuple(bar) for bar in ("AB", "BC", "AD", "DB", "BE", "EC", "DE")],
    supports={"A": "pin", "C": "roller"},
)
LOADS = np.array([(0.0, 0.0), (0.0, -5.0), (0.0, 0.0), (1.0, -3.0), (0.0, 0.0)])


def with_node_at(name, to):
    (handle,) = editing_of(TRUSS).handles_like(f"node {name}")
    return handle.move(to, Grid(0.1))


def figure_of(part):
    skeleton = framed_of(part).skeleton
    found = reciprocal.reciprocal(skeleton, LOADS, skeleton.solve(LOADS))
    if isinstance(found, str):
        return found
    return found.names, found.sides.tolist(), found.points.tolist(), found.places.tolist()


def test_cremonas_figure_follows_a_node_past_the_others():
    path = [(2.5, 2.0), (-1.0, 2.0), (7.0, 4.0), (14.0, 6.0), (3.0, -2.0), (2.0, 2.5)]
    dragged = [figure_of(with_node_at("D", to)) for to in path]
    assert {type(each) for each in dragged} == {tuple, str}
    for to, found in zip(path, dragged, strict=True):
        for cache in (frame._wiring, reciprocal._faces_of, reciprocal._spaces_of):
            cache.cache_clear()
        assert found == figure_of(replace(TRUSS, nodes={**TRUSS.nodes, "D": to}))


@pytest.mark.parametrize("to", [(4.0, 0.0), (1e12, 0.0)])
def test_a_node_is_not_dragged_onto_its_neighbour_or_out_of_range(to):
    with pytest.raises(ModelError):
        with_node_at("D", to)


@pytest.mark.parametrize("part", [TRUSS, *BASILICA.parts, *example("19-schwedler-dome.toml").parts])
def test_each_handle_can_be_found_by_itself(part):
    editing = editing_of(part)
    for handle in editing.handles():
        (alone,) = (each for each in editing.handles_like(handle.key) if each.key == handle.key)
        assert replace(alone, move=None) == replace(handle, move=None)
