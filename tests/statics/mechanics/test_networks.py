"""Thrust networks, held to statics and to geometry that are worked out afresh here."""

import random
from dataclasses import replace

import numpy as np
import pytest

from statics import Dome, Vault
from statics.mechanics.vaults import patterns, search
from statics.mechanics.vaults.cracks import between_lunes, hinges_of
from statics.mechanics.vaults.loading import Patch
from statics.mechanics.vaults.reciprocal import reciprocal_lines
from statics.mechanics.vaults.web import Iron, Web
from statics.parts.roles import stones_of
from tests.networks import WEIGHT, shell_of


def random_part(seed, times=1.0):
    draw = random.Random(seed)
    form = ("groin", "rib", "barrel", "cloister", "dome")[seed % 5]
    span = draw.uniform(4, 12) * times
    sizes = {
        "name": "v",
        "shape": "pointed" if seed % 2 else "circular",
        "span": span,
        "rise": span * draw.uniform(0.3, 0.5 + 0.2 * (seed % 2)),
        "thickness": span * draw.uniform(0.04, 0.07),
        "unit_weight": 20,
    }
    if form == "dome":
        return Dome(**sizes, oculus=span * draw.choice([0, 0.2]), lantern=span**3 / 50)
    return Vault(
        **sizes,
        form=form,
        bay=span * draw.uniform(0.5, 1.3),
        raised=span * draw.choice([0, 0.05]),
        doming=span * draw.choice([0, 0.02]),
        backing=span * draw.uniform(0, 0.2),
        rib_width=span / 40,
        rib_depth=span / 35,
        boss=span**3 / 200,
        wall_ribs=True,
    )


def loaded(seed):
    web = stones_of(random_part(seed)).web()
    size = web.shell.size
    patch = Patch((0.4 * size, 0.0), (0.02 * size**3, -0.1 * size**3), (0.1 * size, 0.1 * size))
    more = [{}, {"push": 0.05}, {"patches": (patch,)}][seed // 5]
    return Web(web.shell, replace(web.loading, **more))


@pytest.mark.parametrize("seed", range(13))
def test_every_node_is_in_equilibrium_nothing_pulls_and_the_force_diagram_is_parallel(seed):
    web = loaded(seed)
    networks = [web.safest, *([web.extreme(1)] if seed < 5 and web.fits else [])]
    for network in networks:
        noise = 1e-5 * network.weight
        left_over = network.loads.copy()
        for (i, j), force in zip(network.pattern.edges, network.forces, strict=True):
            way = network.nodes[j] - network.nodes[i]
            left_over[j] += force * way / np.linalg.norm(way)
            left_over[i] -= force * way / np.linalg.norm(way)
        assert np.abs(left_over[~network.pattern.supports]).max() < noise
        assert network.forces.min() > -noise
        assert network.support_forces.sum(axis=0) == pytest.approx(
            network.loads.sum(axis=0), abs=noise
        )

        plan = np.diff(network.lines[..., :2], axis=1)[:, 0]
        lines = reciprocal_lines(network)
        drawn = lines[:, 1] - lines[:, 0]
        across = drawn[:, 0] * plan[:, 1] - drawn[:, 1] * plan[:, 0]
        assert np.abs(across / np.hypot(*plan.T)).max() < noise
        level = np.hypot(*network.vectors[:, :2].T)
        assert np.hypot(*drawn.T) == pytest.approx(level, abs=noise)


@pytest.mark.parametrize("seed", range(5))
def test_the_lines_of_the_edges_round_a_node_close_in_the_force_diagram(seed):
    network = loaded(seed).safest
    lines = reciprocal_lines(network)
    for node in np.flatnonzero(~network.pattern.supports)[::7]:
        ends = lines[(network.pattern.edges == node).any(axis=1)].reshape(-1, 2)
        apart = np.hypot(*(ends[:, None] - ends).T) + np.eye(len(ends)) * 1e9
        assert apart.min(axis=1).max() < 1e-5 * network.weight


@pytest.mark.parametrize("seed", [0, 1, 4, 6, 7])
def test_scaling_changes_no_ratio(seed):
    small, large = (stones_of(random_part(seed, times)).web() for times in (0.05, 3.0))
    assert small.safest.need == pytest.approx(large.safest.need, rel=2e-3)
    ratios = [web.thrust(1) / web.safest.weight for web in (small, large)]
    assert ratios[0] == pytest.approx(ratios[1], rel=2e-3)


@pytest.mark.parametrize(
    ("form", "radius"), [("cross", 5), ("cross", 7), ("dome", 5), ("barrel", 5)]
)
def test_a_thicker_web_of_the_same_weight_is_never_less_safe(form, radius):
    needs = [
        Web(
            shell_of(form, radius, radius - 5, thickness),
            replace(WEIGHT, unit_weight=10 / thickness),
        ).safest.need
        for thickness in (0.2, 0.4, 0.5, 0.8)
    ]
    assert needs == sorted(needs, reverse=True)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_extreme_network_lies_between_two_true_cylinders_all_along_its_edges(sign):
    vault = Vault(
        name="v",
        form="groin",
        shape="circular",
        span=8,
        bay=8,
        rise=4,
        thickness=0.4,
        backing=0,
        unit_weight=20,
    )
    network = stones_of(vault).web().extreme(sign)
    starts, ends = network.lines[network.forces > 1e-4].swapaxes(0, 1)
    x, y, z = (starts + np.linspace(0, 1, 41)[:, None, None] * (ends - starts)).reshape(-1, 3).T
    radii = np.hypot(np.minimum(np.abs(x), np.abs(y)), z)
    # Between the checked points an edge may cut 1/16 of its sag deeper, which is under 2 mm.
    assert radii.min() == pytest.approx(4.0, abs=2e-3)
    assert radii.max() == pytest.approx(4.4, abs=2e-3)


def test_a_barrel_needs_the_thickness_of_milankovitchs_arch():
    least = Web(shell_of("barrel"), WEIGHT).least_thickness
    assert least / 5 == pytest.approx(0.1075, rel=0.02)


def test_a_state_that_is_out_of_balance_or_pulls_is_not_believed():
    network = Web(shell_of("cross"), WEIGHT).safest
    assert network.fits
    lifted = network.nodes + np.outer(~network.pattern.supports, (0, 0, 0.01))
    assert not replace(network, nodes=lifted).fits
    assert not replace(network, densities=-network.densities, loads=-network.loads).fits


def test_a_solver_that_finds_nothing_gives_no_network(monkeypatch):
    monkeypatch.setattr(search, "minimise_quadratic", lambda *_: None)
    web = Web(shell_of("cross"), WEIGHT)
    assert (web.fits, web.least_thickness, web.thrust(1)) == (False, None, None)


def test_a_load_keeps_its_centre_when_it_is_shared_among_nodes():
    points = np.random.default_rng(1).uniform(-0.65, 0.65, (40, 2))
    for pattern in (patterns.fans(14, 18, patterns.on_springers, 1.1), patterns.radial(24, 8)):
        shares = pattern.shares_of(points)
        assert shares.min() >= 0
        assert shares @ pattern.nodes == pytest.approx(points)


def test_a_hoop_saves_a_thin_dome_and_pulls_no_more_than_it_can():
    shell = shell_of("dome", thickness=0.17)
    assert not Web(shell, WEIGHT).fits
    assert not Web(shell, WEIGHT, (Iron(1.5, 0.1),)).fits
    hooped = Web(shell, WEIGHT, (Iron(1.5, 8.0),))
    assert hooped.fits
    assert hooped.extreme(1).forces.min() == pytest.approx(-8.0, rel=1e-3)


def test_a_dome_at_its_least_thrust_hinges_as_an_arch_does_and_parts_into_lunes():
    network = Web(shell_of("dome", thickness=0.23), WEIGHT).extreme(1)
    above, below = (hinges_of(network, each) for each in network.contacts)
    assert above.points[:, 2].max() > 4.5
    assert 1.0 < below.points[:, 2].min() <= below.points[:, 2].max() < 3.0
    # Each hinge runs round the dome, square to the meridian.
    runs, middles = np.diff(below.lines, axis=1)[:, 0], below.lines.mean(axis=1)
    assert np.abs((runs * middles).sum(axis=1)).max() < 1e-6
    assert np.hypot(*between_lunes(network).reshape(-1, 2).T).max() == pytest.approx(5.0)
