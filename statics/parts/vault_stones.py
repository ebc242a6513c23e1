"""The stones that stand for a vault in the section."""

import math
from dataclasses import replace

import numpy as np

from statics.base.drawing import Area, Polyline
from statics.base.geometry import Floats, length, pair
from statics.mechanics.vaults.slicing import CrossVault
from statics.parts.arch import Arch
from statics.parts.roles import stones_of
from statics.parts.stonework import Bar, Stonework
from statics.parts.vault_fields import Vault
from statics.parts.voussoirs import Curve, cut_between
from statics.parts.webs import PLASTER_WEIGHT

# The breadth of masonry that carries the ideal barrel's thrust, as a share of the bay.
BEARING = 0.2
# Its mean line meets the wall at least this share of the rise up, as Mohrmann's does.
LOWEST_ENTRY = 0.25


def barrel(part: Vault, backing: float, ridge_weight: float) -> Stonework:
    """The stones of an arch as deep as the bay, which carry the fill as a burden."""
    arch = Arch(
        name=part.name,
        shape=part.shape,
        origin=part.origin,
        span=part.span,
        rise=part.rise,
        thickness=part.thickness,
        voussoirs=part.voussoirs,
        depth=part.bay,
        backing=backing or None,
        unit_weight=1.0,
    )
    work = stones_of(arch).cut_stones()
    assert work.back is not None
    points = work.back.points
    level = part.origin[1] + part.fill
    depths = np.maximum(level - (points[:-1, 1] + points[1:, 1]) / 2, 0.0)
    areas = np.bincount(work.back.stone, np.diff(points[:, 0]) * depths, part.voussoirs)
    burden = areas * part.bay * part.fill_weight
    soffits = length(np.diff(work.cuts[:, 0], axis=0))
    burden += soffits * part.bay * part.plaster * PLASTER_WEIGHT
    crown = _crown_stones(part.voussoirs)
    burden[crown] += ridge_weight * part.bay / len(crown)
    # NaN breaks the line where the arch stands out of the fill.
    surface = pair(points[:, 0], np.full(len(points), level))
    surface[points[:, 1] >= level] = np.nan
    return replace(work, burden=burden, trim=(*work.trim, Polyline("surface", surface)))


def cloister(part: Vault, work: Stonework) -> Stonework:
    """The two webs that stand on the section's walls. Each narrows to nothing at the crown.

    The other two webs press between them, as the lunes of a dome do. `work` is the barrel's.
    """
    assert work.burden is not None
    middle = part.origin[0] + part.span / 2
    shares = np.abs(work.centroid[:, 0] - middle) / (part.span / 2)
    shares = np.maximum(shares, 0.5 / part.voussoirs)
    burden = work.burden * shares
    # Each of the four webs takes a quarter of the boss.
    burden[_crown_stones(part.voussoirs)] += part.boss / 2 / len(_crown_stones(part.voussoirs))
    out = np.abs(work.joints.lines[:, 0, 0] - middle) / (part.span / 2)
    breadths = np.maximum(part.bay * out, min(2 * part.thickness, part.bay))
    sections = 2 * work.volume / part.bay
    rings = tuple(
        Bar(work.centroid[[i, -1 - i]], pulls=False, area=float(sections[i]), ring=True)
        for i in range(0, part.voussoirs // 2, math.ceil(part.voussoirs / 48))
    )
    return replace(
        work,
        volume=work.volume * shares,
        burden=burden,
        joints=work.joints.but(breadth=breadths),
        bars=rings,
        back=None,
    )


def ideal_barrel(
    part: Vault, sliced: CrossVault, weights: Floats, thrust: float, leans: tuple[float, float]
) -> Stonework:
    """An arch about the vault's mean line of pressure, with its weights as they lie on plan.

    The line may sink to the soffit of the ribs, and rise into the web as far again as it
    stands above the springing at the wall. That is how it passes wind across the nave.
    """
    half = part.span / 2
    out = sliced.profile[:, 0] * half  # the distance from the crown, on plan
    soffit = sliced.profile[:, 1]
    carried = np.concatenate([[0.0], weights.cumsum()])
    moment = np.concatenate([[0.0], (weights * (out[:-1] + out[1:]) / 2).cumsum()])
    fall = (carried * out - moment) / thrust
    depth = sliced.web + sliced.rib[1]
    crown = part.rise + sliced.web / 2 if part.form == "quick" else sliced.entry + fall[-1]
    # The slices' thrust may enter lower than any network's does, above all in a steep vault.
    mean = crown - fall * min(1.0, (crown - LOWEST_ENTRY * part.rise) / fall[-1])
    entry = min(max(mean[-1], depth, 0.1 * part.rise), part.rise / 2)
    low = np.maximum(np.minimum(soffit - sliced.rib[1], mean - depth / 2), 0.0)
    mean = np.maximum(mean, low + depth / 2)
    high = mean + depth / 2 + (entry - depth / 2) * (out / half) ** 2

    def mirrored(values: Floats, sign: float = 1.0) -> Floats:
        """Values from the crown outwards, mirrored to run from wall to wall."""
        return np.concatenate([sign * values[:0:-1], values])

    x = half + mirrored(out, -1.0)
    outer = pair(x, mirrored(high))
    # Towards a leaning wall the top is drawn out to meet it.
    outer[:, 0] += np.interp(x, (0, half, part.span), (leans[0], 0, leans[1])) * high[-1]
    cuts = np.linspace(0.0, part.span, part.voussoirs + 1)
    at = np.interp(cuts, x, np.arange(len(x)))
    curves = Curve.through(pair(x, mirrored(low))), Curve.through(outer)
    work = cut_between(*curves, (at, at), np.array(part.origin), BEARING * part.bay)

    volume = np.diff(np.interp(cuts, x, mirrored(carried, -1.0)))
    middle = half + np.diff(np.interp(cuts, x, mirrored(moment))) / volume
    low_at, mean_at, high_at = (np.interp(cuts, x, mirrored(each)) for each in (low, mean, high))
    core = (mean_at - low_at) / (high_at - low_at)
    ridge = np.array([(0.0, 0.0), (half, sliced.raised), (part.span, 0.0)])
    ridge[:, 1] += part.rise + sliced.web
    return replace(
        work,
        back=None,  # its real back is not this arch's, and its fill is among its own fields
        volume=volume,
        centroid=pair(middle, np.interp(middle, x, mirrored(mean))) + part.origin,
        # Its joints are sections through bonded masonry, not real joints that could slide.
        joints=work.joints.but(core=core[1:-1], bonded=np.ones(part.voussoirs - 1, dtype=bool)),
        faces=work.faces.but(core=np.array([1 - core[0], core[-1]]), bonded=np.ones(2, dtype=bool)),
        trim=(
            Area("web", np.concatenate([outer[::4], ridge[::-1]]) + part.origin),
            Polyline("strip", ridge + part.origin),
        ),
    )


def _crown_stones(count: int) -> list[int]:
    """The keystone, or the two stones that meet at the crown."""
    return sorted({(count - 1) // 2, count // 2})
