"""Ungewitter and Mohrmann, Lehrbuch der gotischen Konstruktionen, part II, Table 1, on vaults.

`table-1.csv` beside this file is copied from the book, and not from the engine's own table.
The sliced vault is also held to closed forms, and to thrust networks from Maia Avelino's
compas_tno 0.4.0.
"""

import csv
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from statics import Model, Vault, analyse
from statics.parts.roles import stones_of
from tests.validation.rows import rows_of
from tests.validation.units import KG

row = rows_of("vaults")

# Each line of the book's table: our name for it, its web in m, and its weight in kg/m³.
LINES = {
    "a": ("porous half brick", 0.12, 1250),
    "b": ("half brick", 0.12, 1600),
    "c": ("three-quarter brick", 0.18, 1600),
    "d": ("one brick", 0.25, 1600),
    "e": ("rubble", 0.30, 2400),
    "f": ("brick with floor", 0.32, 1600),
}
PLASTER = 0.0125
RISES = "1:8", "1:3", "1:2", "2:3", "5:6"


class Printed(NamedTuple):
    """Half of a square vault, in m and kg."""

    group: str
    line: str
    bay: float
    rise: float
    weight: float
    thrust: float


def read_table():
    with (Path(__file__).parent / "table-1.csv").open(encoding="utf-8") as file:
        for cells in csv.DictReader(file):
            group = cells["rise_to_span"]
            rise, span = map(int, group.split(":"))
            for bay in (4, 8):
                forces = float(cells[f"V_{bay}m_kg"]), float(cells[f"H_{bay}m_kg"])
                yield Printed(group, cells["line"], bay, bay * rise / span, *forces)


TABLE = list(read_table())


def analysed(**fields):
    return analyse(Model(parts=[Vault(name="vault", **fields)])).parts["vault"]


def half(**fields):
    """Its weight and thrust, in kN."""
    figures = stones_of(vault := Vault(name="vault", **fields)).figures(
        stones_of(vault).unit_weight()
    )
    return np.array([figures["half_weight"], figures["mean_thrust"]])


def sizes(printed):
    return {"span": printed.bay, "bay": printed.bay, "rise": printed.rise}


def quick(printed):
    return {"form": "quick", "construction": LINES[printed.line][0], **sizes(printed)}


def test_the_quick_vault_gives_every_cell_of_table_1():
    assert len({(each.group, each.line, each.bay) for each in TABLE}) == 5 * 6 * 2
    for printed in TABLE:
        ours = half(**quick(printed)) / KG
        assert ours == pytest.approx([printed.weight, printed.thrust], rel=1e-9), printed


def test_the_section_of_a_quick_vault_has_the_printed_weight_and_can_hold_the_printed_thrust():
    for printed in TABLE:
        part = analysed(**quick(printed))
        assert part.weight / KG == pytest.approx(2 * printed.weight), printed
        assert part.thrust_min < printed.thrust * KG < part.thrust_max, printed


def as_built(printed):
    """The book gives no size for its moderate ribs and backing, so these are our guess."""
    _, web, density = LINES[printed.line]
    return sizes(printed) | {
        "shape": "pointed" if printed.rise > printed.bay / 2 else "circular",
        "thickness": web,
        "plaster": PLASTER,
        "unit_weight": density * KG,
        "rib_width": 0.2,
        "rib_depth": min(1.25 * web, printed.rise / 3),
        "wall_ribs": True,
        "boss": 0.03 * printed.bay**2,
        "backing": 0.6 * printed.rise,
    }


def sliced(printed, **changes):
    """In kg."""
    return half(**as_built(printed) | changes) / KG


def without_floor(group):
    return [each for each in TABLE if each.group == group and each.line != "f"]


def compared(group, figure):
    """Each of the group's ten vaults with our weight or thrust. One of them goes in the manual."""
    index = ("weight", "thrust").index(figure)
    found = {printed: sliced(printed)[index] for printed in without_floor(group)}
    ratios = [ours / getattr(printed, figure) for printed, ours in found.items()]
    shown = next(each for each in found if (each.line, each.bay) == ("b", 8))
    row(
        f"Table 1, rise to span {group}: {figure}, kg",
        f"{getattr(shown, figure):,.0f}",
        found[shown],
        f"all ten vaults: {min(ratios):.2f} to {max(ratios):.2f} of the table",
    )
    return found.items()


@pytest.mark.parametrize("group", RISES)
def test_the_printed_weight_lies_between_a_bare_web_and_a_vault_backed_level(group):
    """Only so much follows from the book. The closed forms below hold the weight closely."""
    for printed, ours in compared(group, "weight"):
        bare = sliced(printed, form="groin", backing=0.0)[0]
        level = sliced(printed, backing=printed.rise + LINES[printed.line][1] + PLASTER)[0]
        assert bare < printed.weight < level, printed
        assert bare < ours < level, printed


@pytest.mark.parametrize(
    ("group", "arm", "lever"),
    [
        ("1:3", (0.19, 0.21), (0.75 / 3, 0.85 / 3)),
        ("2:3", (0.17, 0.20), (0.72 * 2 / 3, 0.80 * 2 / 3)),
        ("5:6", (0.16, 0.19), (0.75 * 5 / 6, 0.80)),  # this group runs on to a rise of one span
    ],
)
def test_the_sliced_thrust_is_within_the_range_that_the_book_allows_itself(group, arm, lever):
    """Its thrust is V·a/h, and it prints a range for a and for h. Here both are over the span."""
    for printed, ours in compared(group, "thrust"):
        assert arm[0] / lever[1] < ours / sliced(printed)[0] < arm[1] / lever[0], printed


def test_for_its_weight_a_flat_sliced_vault_thrusts_less_than_the_book_says():
    """For safety the book takes h as 0.9 of the rise. A line may reach the top of the web."""
    for printed, ours in compared("1:8", "thrust"):
        highest = printed.rise + LINES[printed.line][1] + PLASTER
        share = ours / sliced(printed)[0]
        assert 0.22 * printed.bay / highest < share < printed.thrust / printed.weight, printed


def test_a_round_sliced_vault_thrusts_more_than_the_book_says():
    """That is the safe side. The thrust networks below set the upper limit."""
    for printed, ours in compared("1:2", "thrust"):
        assert ours > printed.thrust, printed


@pytest.mark.parametrize(
    ("shape", "rise", "weight", "least", "greatest"),
    [("circular", 5, 1146, 0.760, 1.020), ("pointed", 7, 1296, 0.503, 0.667)],
)
def test_a_sliced_groin_vault_is_one_of_the_states_of_a_thrust_network(
    shape, rise, weight, least, greatest
):
    """The networks' thrust is the sum over the four corners, each along its diagonal."""
    bay = {"span": 10, "bay": 10, "thickness": 0.5, "unit_weight": 20}
    down, across = half(form="groin", shape=shape, rise=rise, backing=0.0, **bay)
    share = math.sqrt(2) * across / down
    name = {"circular": "Round", "pointed": "Pointed"}[shape]
    row(f"{name} groin vault: weight, kN", f"{weight:,}", 2 * down, "of a network")
    row(
        f"{name} groin vault: thrust over weight",
        f"{greatest:.3f}",
        share,
        f"the greatest of a network; its least is {least:.3f}",
    )
    # The network weighs a mesh of 14 × 14. When round, that is 0.4 % over the closed form.
    assert 2 * down == pytest.approx(weight, rel=5e-3)
    assert least < share < greatest


@pytest.mark.parametrize("bay", [4, 8, 12])
def test_a_shallow_groin_vault_thrusts_as_a_parabolic_membrane(bay):
    """Under w on its plan, half of it weighs w·s·b/2 and thrusts with w·s²·b/8f."""
    span, rise, web = 8, 0.4, 0.02
    load = 20 * web
    ours = half(
        form="groin",
        shape="circular",
        span=span,
        bay=bay,
        rise=rise,
        thickness=web,
        backing=0.0,
        unit_weight=20,
    )
    thrust = load * span**2 * bay / (8 * rise)
    if bay == span:
        row("Shallow groin vault: thrust, kN", f"{thrust:.1f}", ours[1], "closed form")
    # The formulas leave out the slope. Its mean square is under 0.02, and half of that is 1 %.
    assert ours == pytest.approx([load * span * bay / 2, thrust], rel=0.01)


def round_vault(**fields):
    """The volume of a round vault of radius 1, so thin that its two faces have one area."""
    thin = {"form": "groin", "thickness": 1e-3, "backing": 0.0} | fields
    return 2 * half(shape="circular", span=2, bay=2, rise=1, unit_weight=1, **thin)[0]


def test_the_web_of_a_round_vault_weighs_as_its_closed_form():
    area = round_vault() / 1e-3
    row("Round groin vault: area of web over R²", "4.566", area, "closed form, 4(π − 2)")
    # The two faces differ by the thickness over the radius.
    assert area == pytest.approx(4 * (math.pi - 2), rel=1e-3)


def test_the_ribs_of_a_round_vault_weigh_as_two_half_ellipses_and_a_semicircle():
    angles = (np.arange(100) + 0.5) * math.pi / 100
    diagonal = math.pi * np.hypot(math.sqrt(2) * np.sin(angles), np.cos(angles)).mean()
    ribs = round_vault(form="rib", rib_width=0.1, rib_depth=1e-3) - round_vault()
    # Again the thickness over the radius.
    assert ribs / 1e-4 == pytest.approx(2 * diagonal + math.pi, rel=1e-3)


def test_the_backing_of_a_round_vault_weighs_as_its_four_pockets():
    """At height z = sin φ each pocket is a square of side 1 − cos φ. They are filled to 45°."""
    top = math.pi / 4
    angles = (np.arange(1000) + 0.5) * top / 1000
    pockets = 4 * top * ((1 - np.cos(angles)) ** 2 * np.cos(angles)).mean()
    backing = round_vault(backing=math.sin(top) + 1e-3) - round_vault()
    # The engine sums them in ten steps, and they grow as the fourth power: about 2/10² of error.
    assert backing == pytest.approx(pockets, rel=0.02)


@pytest.mark.parametrize("group", RISES)
def test_the_section_keeps_to_the_thrust_of_the_networks_which_is_near_the_printed_one(group):
    ratios = []
    for printed in without_floor(group):
        if printed.line not in "bd":
            continue
        part = analysed(**as_built(printed))
        web = part.web
        if web.fits:
            assert part.thrust_min >= web.thrust_min * (1 - 1e-6), printed
            assert part.thrust_max <= web.thrust_max * (1 + 1e-6), printed
            nearest = min(max(printed.thrust * KG, web.thrust_min), web.thrust_max)
            ratios.append(nearest / KG / printed.thrust)
            shown = printed, nearest / KG
    row(
        f"Table 1, rise to span {group}: nearest thrust of a network, kg",
        f"{shown[0].thrust:,.0f}",
        shown[1],
        f"{len(ratios)} vaults that fit: {min(ratios):.2f} to {max(ratios):.2f} of the table",
    )
    # No network thrusts less than the book only, so a buttress sized by us would do for it.
    assert min(ratios) > 1 - 1e-9
