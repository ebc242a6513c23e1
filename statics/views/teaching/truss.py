"""The steps of Cremona's figure, space by space."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.base.drawing import Drawing, Label, Layer, Marks, Polyline, Segments
from statics.base.geometry import Floats, as_point, length
from statics.base.units import figure
from statics.masonry.places import listed
from statics.mechanics.frames.bar_layers import by_force
from statics.mechanics.frames.reciprocal import Reciprocal
from statics.mechanics.frames.skeleton import Forces
from statics.views.diagrams import truss
from statics.views.diagrams.framework import Framework
from statics.views.teaching.step import Step


def _acts(force: float) -> str:
    size = figure(abs(force), "kN")
    return f"{'pulls' if force > 0 else 'pushes'} with {size}" if force else "is idle"


def _spaces(
    framework: Framework,
    reciprocal: Reciprocal,
    forces: Forces,
    outside: list[Layer],
    drawing: Drawing,
) -> Iterator[Step]:
    """A step for each inner space, which finds its point from the points already known."""
    assert framework.skeleton is not None
    labels = framework.skeleton.labels
    known = np.arange(len(reciprocal.names)) < reciprocal.outer
    while not known.all():
        # The bars between a space that has its point and one that has not.
        ready = known[reciprocal.sides].sum(axis=1) == 1
        beyond = np.where(known[reciprocal.sides], -1, reciprocal.sides).max(axis=1)
        # Next comes the first space that two such bars fix, or failing that one.
        space = int(np.minimum(np.bincount(beyond[ready], minlength=len(known)), 2).argmax())
        bars = np.flatnonzero(ready & (beyond == space))
        known[space] = True
        drawn = known[reciprocal.sides].all(axis=1)
        said = []
        for bar in bars[:2]:
            start = reciprocal.names[int(reciprocal.sides[bar].sum()) - space]
            said.append(f"through {start} to {labels[bar]}")
        how = (
            f"Parallels {listed(said)} meet in point {reciprocal.names[space]}"
            if len(said) > 1
            else f"A section puts point {reciprocal.names[space]} on the parallel {said[0]}"
        )
        each = listed(f"{labels[bar]} {_acts(float(forces.bars[bar]))}" for bar in bars)
        names = (
            Label("name", name, as_point(at), (0.7, 0.7))
            for name, at, has in zip(reciprocal.names, reciprocal.points, known, strict=True)
            if has and len(known) <= truss.FEW
        )
        layers = (
            drawing.layers[0],
            *by_force(reciprocal.lines[drawn], forces.bars[drawn]),
            Segments("lit", reciprocal.lines[bars]),
            Marks("node", reciprocal.points[known]),
            *names,
        )
        yield Step(
            f"Close space {reciprocal.names[space]}",
            f"{how}: {each}.",
            [
                *outside,
                *by_force(framework.lines[drawn], forces.bars[drawn]),
                Segments("lit", framework.lines[bars]),
            ],
            replace(drawing, layers=layers),
        )


def _sizes(forces: Floats) -> str:
    return listed(figure(size, "kN") for size in length(forces).tolist() if size > 1e-9) or "nil"


def found_bars(framework: Framework) -> list[Layer]:
    """A plane frame's bars as its steps leave them: each drawn by its force."""
    forces = framework.outcome.forces if framework.outcome else None
    return [] if forces is None or framework.solid else by_force(framework.lines, forces.bars)


def frame_steps(framework: Framework) -> Iterator[Step]:
    """The steps from a frame's loads to its Cremona figure, as far as it has one."""
    outcome = framework.outcome
    reciprocal = framework.reciprocal
    name = framework.part.name
    if outcome is None:
        return
    total = float(np.linalg.norm(outcome.loads.sum(axis=0)))
    finished = framework.forces()
    loaded: list[Layer] = [Segments("bar", framework.lines), *framework.load_arrows()]
    yield Step(
        "Gather the loads",
        f"Each node of “{name}” takes its share of what lies on it, {figure(total, 'kN')} in all.",
        loaded,
        replace(finished, layers=()),
    )
    if not isinstance(reciprocal, Reciprocal) or (forces := outcome.forces) is None:
        return
    outer = reciprocal.points[: reciprocal.outer]
    polygon = Polyline("load line", np.vstack([outer, outer[:1]]))
    loaded = [
        *loaded,
        *framework.reaction_arrows(),
        *truss.names_in(reciprocal, reciprocal.places),
        *framework.node_names(),
    ]
    drawing = replace(
        finished, layers=(polygon, Marks("node", outer), *truss.names_in(reciprocal, outer))
    )
    yield Step(
        "Close the outer forces",
        f"With reactions of {_sizes(forces.reactions)}, the outer forces close a polygon; going "
        "clockwise, each space between two of them is one of its corners.",
        loaded,
        drawing,
    )
    yield from _spaces(framework, reciprocal, forces, loaded, drawing)
