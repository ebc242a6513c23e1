import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from statics import DistributedLoad, Fill, PointLoad
from statics.base.geometry import cross, length
from statics.formats.reader import from_text
from statics.formats.writer import to_text
from statics.results.assessing import assess
from statics.views.diagrams.figures import figures_of
from tests import oracle
from tests.models import between, models


def states(result):
    part = result.parts["arch"]
    return filter(None, (part.state_of(line) for line in ("safest", "least", "most")))


@given(models())
def test_every_stone_is_in_equilibrium(model):
    """Summed from the published figures of each joint, not from the engine's wrenches."""
    result = assess(model)
    part, assembly, load = result.parts["arch"], result.assembly, result.limits.equilibrium.load
    for line in filter(None, (part.safest, part.least, part.most)):
        if any(joint.point is None for joint in line.joints):
            continue
        passed = []
        for joint in line.joints:
            x, y = np.subtract(joint.end, joint.start) / math.dist(joint.end, joint.start)
            force = joint.normal * np.array([y, -x]) + joint.shear * np.array([x, y])
            passed.append([*force, cross(joint.point - assembly.centre, force)])
        left_over = load - np.diff(passed, axis=0)
        assert np.abs(left_over).max() < 1e-9 * np.abs(passed).max()


@given(models())
def test_the_textbook_matrix_gives_the_same_answers(model):
    result = assess(model)
    factor = result.safety_factor
    assert result.stands == (factor >= 1)
    if factor > 0:
        assert oracle.fits(result, min(factor * 0.999, 500))
    if factor < 100:
        assert not oracle.fits(result, max(factor * 1.001, 1e-3))
    if result.stands:
        part = result.parts["arch"]
        for ours, sign in ((part.thrust_min, 1), (part.thrust_max, -1)):
            assert ours == pytest.approx(oracle.thrust(result, "arch", sign), rel=1e-5, abs=1e-5)


@given(models())
def test_the_lines_shown_agree_with_the_verdict(model):
    result = assess(model)
    assert all(state.holds == result.stands for state in states(result))


def moved(model, scale=1.0, shift=(0.0, 0.0), mirror=False):
    """Forces go as the square of the scale, like the weights."""
    sign = -1 if mirror else 1

    def point(x, y):
        return sign * x * scale + shift[0], y * scale + shift[1]

    def load(old):
        match old:
            case PointLoad(force=(x, y)):
                return replace(old, at=point(*old.at), force=(sign * x * scale**2, y * scale**2))
            case DistributedLoad(intensity=(x, y)):
                ends = sorted(point(end, 0)[0] for end in old.between)
                return replace(old, between=ends, intensity=(sign * x * scale, y * scale))
            case Fill():
                return replace(old, level=point(0, old.level)[1], slope=sign * old.slope)

    (arch,) = model.parts
    sizes = ("span", "rise", "thickness", "springing_thickness")
    arch = replace(
        arch,
        origin=point(arch.span, arch.step) if mirror else point(0, 0),
        step=sign * arch.step * scale,
        **{key: getattr(arch, key) and getattr(arch, key) * scale for key in sizes},
    )
    return replace(model, parts=[arch], loads=[load(old) for old in model.loads])


def ratios(model):
    result = assess(model)
    part = result.parts["arch"]
    # Mirrored, the left end is the other one, so compare the range and not its ends.
    spread = (part.thrust_max - part.thrust_min) / result.weight if result.stands else -1.0
    reaction = np.abs(np.sum([each.force for each in result.reactions], axis=0)) / result.weight
    return [result.stands, min(result.safety_factor, 100), spread, *reaction]


@given(models())
def test_mirroring_changes_no_ratio(model):
    assert ratios(moved(model, mirror=True)) == pytest.approx(ratios(model), rel=2e-4, abs=1e-6)


@given(models(), between(-5000, 5000), between(-5000, 5000))
def test_moving_changes_no_ratio(model, x, y):
    assert ratios(moved(model, shift=(x, y))) == pytest.approx(ratios(model), rel=1e-5, abs=1e-6)


@given(models(), st.sampled_from([0.02, 0.3, 7.0, 100.0]))
def test_scaling_changes_no_ratio(model, scale):
    assert ratios(moved(model, scale)) == pytest.approx(ratios(model), rel=1e-5, abs=1e-6)


@given(models())
def test_each_ray_is_parallel_to_its_side_of_the_funicular(model):
    result = assess(model)
    for state in states(result):
        figures = figures_of(state, result.assembly.members[0])
        rays, sides = (np.diff(lines, axis=1)[:, 0] for lines in (figures.rays, figures.sides))
        to_joint = figures.line_of_thrust - figures.sides[:, 0]
        for run in (sides, to_joint):
            drawn = ~np.isnan(run[:, 0])
            slack = 1e-6 * length(rays) * (length(run) + result.assembly.extent)
            assert np.all(np.abs(cross(rays, run))[drawn] <= slack[drawn])
        assert np.diff(figures.load_line, axis=0) == pytest.approx(state.load[:, :2], abs=1e-6)


@given(models(), st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]), max_size=20))
def test_save_then_load_gives_the_same_model(model, title):
    model = replace(model, title=title)
    assert from_text(to_text(model)) == model


@given(models())
def test_a_symmetric_arch_has_a_symmetric_line(model):
    level = replace(model, parts=[replace(model.parts[0], step=0.0)], loads=[])
    for state in states(assess(level)):
        assert state.normal == pytest.approx(
            state.normal[[*range(len(state.normal) - 3, -1, -1), -1, -2]], rel=1e-4
        )
