from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from statics import Frame, Model, ModelError, PointLoad, Weather, analyse
from statics.base.geometry import cross, dot, length, unit
from statics.base.record import behaviour_of
from statics.formats.reader import from_text
from statics.formats.writer import to_text
from statics.mechanics.frames.reciprocal import Reciprocal
from statics.parts.framed import framed_of
from statics.parts.trusses import PATTERNS
from statics.views.diagrams.sheet_choice import sheet_of
from tests.models import between, pier, truss
from thrustline.base.examples import example


def true_to_its_truss(framework):
    figure, forces = framework.reciprocal, framework.outcome.forces.bars
    run, bar = (np.diff(lines, axis=1)[:, 0] for lines in (figure.lines, framework.lines))
    noise = 1e-6 * np.abs(forces).max()
    assert np.abs(cross(run, unit(bar))).max() <= noise
    assert dot(run, unit(bar)) == pytest.approx(forces, abs=noise)
    assert length(run) == pytest.approx(np.abs(forces), abs=noise)


@given(
    st.sampled_from(list(PATTERNS)),
    st.integers(0, 20),
    between(-0.6, 0.6),
    between(-0.6, 0.6),
    between(-1.5, 1.5),
)
def test_each_line_of_a_cremona_is_parallel_to_its_bar_and_as_long_as_its_force(
    name, node, x, y, wind
):
    part = truss(name)
    nodes = framed_of(part).nodes.copy()
    nodes[node % len(nodes)] += x, y
    made = Model(parts=[behaviour_of(part).with_nodes(nodes)])
    framework = sheet_of(replace(made, view=replace(made.view, wind=wind)), None).framework
    assume(isinstance(framework.reciprocal, Reciprocal))
    true_to_its_truss(framework)


def test_a_cremona_holds_as_a_bar_goes_from_pulling_through_idle_to_pushing():
    start, signs = replace(truss("King post"), bay=None), []
    for height in (0.5, 0.0, -0.5):
        part = replace(start, nodes={**start.nodes, "F": (5, height)})
        framework = sheet_of(
            Model(parts=[part], loads=[PointLoad(at=(5, 4), force=(0, -10))]), None
        ).framework
        true_to_its_truss(framework)
        signs.append(
            np.sign(framework.outcome.forces.bars[framed_of(part).skeleton.labels.index("C-F")])
        )
    assert signs == [1, 0, -1]


SQUARE = Frame(
    name="f",
    nodes={"A": (0, 0), "B": (3, 0), "C": (3, 3), "D": (0, 3)},
    bars=[tuple(bar) for bar in ("AB", "BC", "CD", "DA", "AC", "BD")],
    supports={"A": "pin", "B": "roller"},
)
PUSH = [PointLoad(at=(0, 3), force=(10, 0))]


def bars(part, loads=PUSH):
    return analyse(Model(parts=[part], loads=loads)).frames[part.name].bars


def test_crossed_diagonals_share_a_load_or_one_goes_slack():
    assert (bars(SQUARE)["A-C"], bars(SQUARE)["B-D"]) == pytest.approx((50**0.5, -(50**0.5)))
    rods = bars(replace(SQUARE, tension_only=[("A", "C"), ("D", "B")]))
    assert (rods["A-C"], rods["B-D"]) == pytest.approx((200**0.5, 0), abs=1e-6)
    single = replace(SQUARE, bars=[*SQUARE.bars[:4], ("B", "D")], tension_only=[("B", "D")])
    assert "would have to push" in analyse(Model(parts=[single], loads=PUSH)).verdict


def test_three_bars_share_a_load_by_their_stiffness():
    nodes = {"A": (-1, 1), "B": (0, 1), "C": (1, 1), "D": (0, 0)}
    hanger = Frame(
        name="f",
        nodes=nodes,
        bars=[(x, "D") for x in "ABC"],
        supports=dict.fromkeys("ABC", "pin"),
        stiffness={"D-B": 2},
    )
    assert bars(hanger, [PointLoad(at=(0, 0), force=(0, -1))])["B-D"] == pytest.approx(
        2 / (2 + 0.5**0.5)
    )


def test_rank_and_not_count_decides_and_near_misses_are_warned_of():
    def hung(sag):
        nodes = {"A": (0, 0), "B": (2, -sag), "C": (4, 0)}
        return analyse(
            Model(
                parts=[
                    Frame(
                        name="f",
                        nodes=nodes,
                        bars=[("A", "B"), ("B", "C")],
                        supports={"A": "pin", "C": "pin"},
                    )
                ]
            )
        )

    assert (hung(0).stands, hung(0).frames["f"].mechanisms, hung(0).frames["f"].redundants) == (
        False,
        1,
        1,
    )
    assert hung(0.001).stands
    assert "nearly a mechanism" in hung(0.001).warnings[0]
    assert not hung(0.5).warnings


def test_with_no_reciprocal_figure_it_says_why_and_gives_the_forces():
    inner = Model(
        parts=[replace(SQUARE, nodes={**SQUARE.nodes, "C": (1, 1)})],
        loads=[PointLoad(at=(1, 1), force=(0, -5))],
    )
    for made, why in ((Model(parts=[SQUARE], loads=PUSH), "bars cross"), (inner, "inner node C")):
        texts = " ".join(
            getattr(layer, "text", "") for layer in sheet_of(made, None).forces().layers
        )
        assert why in texts
        assert "A-C" in texts


def test_a_truss_hands_its_reactions_and_its_point_loads_to_the_walls():
    walls = [
        replace(pier(name, x - 1, -6, x + 1, 0), depth=2.0)
        for name, x in (("west", 0), ("east", 10))
    ]
    result = analyse(
        Model(parts=[*walls, truss("Fink")], loads=[PointLoad(at=(5, 3), force=(0, -20))])
    )
    for name in ("snow", "snow on the left"):
        each = result.combinations[name]
        on_walls = [np.add(x.force, (0, -result.weight / 2)) for x in each.reactions]
        assert np.ravel(on_walls) == pytest.approx(
            np.ravel([x.force for x in each.frames["truss"].reactions]), abs=1e-6
        )
    assert sum(x.force[1] for x in result.combinations["no roof"].reactions) == pytest.approx(
        result.weight
    )
    broken = replace(result.model.parts[2], bars=result.model.parts[2].bars[:-1])
    assert not analyse(replace(result.model, parts=[*walls, broken])).stands


def test_a_tie_takes_the_ribs_thrust_off_its_walls():
    result = analyse(example("18-two-ribs.toml")).combinations["snow"]
    tied, free = (
        abs(result.parts[f"{name} rib's east wall"].joints[0].eccentricity)
        for name in ("tied", "untied")
    )
    assert tied < 0.01 < 0.2 < free


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('["A", "B"]', '["A", "Z"]', "no node"),
        ('["B", "C"]', '["B", "A"]', "twice"),
        ('"roller"', '"rollr"', 'nearest is "roller"'),
        ("A = [0.0, 0.0]", "A = [0, 0, 0]", "all three"),
        ("force = [10.0, 0.0]", "force = [1, 0, 0]", "differ"),
    ],
)
def test_a_bad_frame_is_refused(old, new, said):
    with pytest.raises(ModelError, match=said):
        from_text(to_text(Model(parts=[SQUARE], loads=PUSH)).replace(old, new))


def test_the_posts_of_a_portal_catch_the_wind():
    frame = truss("Three-hinged frame")
    on, off = (
        framed_of(frame).node_loads("wind from left", Weather(wind=1.0, walls=walls))
        for walls in (True, False)
    )
    assert (on - off).sum(axis=0) == pytest.approx([3 * 4, 0])
    assert framed_of(frame).nodes[(on - off)[:, 0] > 0].tolist() == [[0, 0], [0, 3]]
