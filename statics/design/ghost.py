"""Makes the ghost of a design, and compares the present one with it."""

import math

import shapely

from statics.base.units import bare, factor, figure
from statics.masonry.abutments import greatest_thrust
from statics.model.alternative import Ghost
from statics.model.model import Model
from statics.results.assessing import assess
from statics.results.assessment import Assessment


def ghost_of(model: Model) -> Ghost:
    """Return the outlines and the figures of a model that has masonry."""
    result = assess(model)
    tolerance = result.assembly.extent / 2000
    safety = result.safety_factor
    rings = (
        shapely.simplify(member.work.shape, tolerance).exterior
        for member in result.assembly.members
    )
    return Ghost(
        volume=round(result.volume, 6),
        thrust=round(greatest_thrust(result.limits.best), 6),
        safety_factor=None if math.isinf(safety) else round(safety, 6),
        outlines=tuple(shapely.get_coordinates(ring)[:-1].round(4).tolist() for ring in rings),
    )


def comparison(result: Assessment, ghost: Ghost) -> str:
    """Return a line of text that compares the volume, thrust and safety with the ghost's."""

    def change(now: float, then: float, unit: str) -> str:
        text = f"{bare(then, unit)} → {figure(now, unit)}"
        if then > 1e-6:
            share = round(now / then - 1, 2) + 0.0  # Adding zero turns -0 into 0.
            text += f" ({share:+.0%})".replace("-", "−")
        return text

    name = f"“{ghost.name}”" if ghost.name else "the ghost"
    thrust = greatest_thrust(result.limits.best)
    then = math.inf if ghost.safety_factor is None else ghost.safety_factor
    return (
        f"Against {name}: volume {change(result.volume, ghost.volume, 'm³')}  ·  "
        f"thrust {change(thrust, ghost.thrust, 'kN')}  ·  "
        f"safety factor {factor(then)} → {factor(result.safety_factor)}"
    )
