"""A vault. A barrel is an arch as deep as its bay; a cross vault acts as its ideal barrel."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Area, Polyline
from statics.base.fields import Choice, Count, Number, Switch
from statics.base.geometry import Floats, Point, length, pair
from statics.base.handles import Handle
from statics.base.lazy import lazy
from statics.base.record import behaviour_for, replace_unchecked
from statics.base.units import KG
from statics.mechanics.vaults import table
from statics.mechanics.vaults.loading import Loading
from statics.mechanics.vaults.shell import Form, Shell
from statics.mechanics.vaults.slicing import CrossVault, shares_of
from statics.mechanics.vaults.web import Web
from statics.parts.arch import Arch
from statics.parts.arched import Arched, ArchedBehaviour, share_of, springings
from statics.parts.part import FINE_RING, finer_count
from statics.parts.roles import Sketch, stones_of
from statics.parts.stonework import Bar, Stonework
from statics.parts.voussoirs import Curve, cut_between
from statics.parts.webs import PLASTER_WEIGHT

FORM = Choice(
    "Form",
    "Groin and rib vaults stand on four corners, and a cloister vault on four walls. A quick one "
    "is read from Mohrmann's table.",
    options=("barrel", "groin", "rib", "quick", "cloister"),
)
SHAPE = Choice("Shape", "The curve across the nave.", options=("circular", "pointed", "elliptical"))
BAY = Number(
    "Bay",
    "The length of one bay, along the nave. With Attach on, the whole building follows.",
    "m",
    least=1e-3,
)
WEB = Number("Web", "The thickness of the web.", "m", least=1e-4)
RIB_WIDTH = Number("Rib width", "The width of the diagonal and transverse ribs.", "m", least=1e-3)
RIB_DEPTH = Number("Rib depth", "The depth by which the ribs stand below the web.", "m", least=1e-3)
RAISED = Number(
    "Raised crown", "The height of the boss above the crown of the transverse arch.", "m", least=0.0
)
DOMING = Number(
    "Doming", "How far each web is cambered between the ribs, along its ridge.", "m", least=0.0
)
BOSS = Number("Boss", "The weight of the keystone at the crown.", "kN", least=0.0)
PLASTER = Number("Plaster", "The thickness of the plaster on the soffit.", "m", least=0.0)
WALL_RIBS = Switch("Wall ribs", "Whether a rib of half the width runs along each wall.")
RIDGE_WEIGHT = Number(
    "Ridge weight", "A weight along the ridges, which steadies a pointed web.", "kN/m", least=0.0
)
BACKING = Number(
    "Backing",
    "Solid masonry backs the vault up to this height above the springing.",
    "m",
    blank="half the rise",
    least=0.0,
)
FILL = Number(
    "Fill", "Loose fill lies on the vault up to this height above the springing.", "m", least=0.0
)
FILL_WEIGHT = Number("Fill weight", "The unit weight of the fill.", "kN/m³", least=0.0)
CONSTRUCTION = Choice(
    "Construction",
    "The kind of construction, which chooses the row of Mohrmann's table.",
    options=tuple(table.CONSTRUCTIONS),
)

# The breadth of masonry that carries the ideal barrel's thrust, as a share of the bay.
BEARING = 0.2
_NOT_IN_THE_TABLE = ("thickness", "backing", "fill", "fill_weight", "unit_weight", "plaster")
# Even steps along an intrados, from its crown to its left springing.
_FROM_CROWN = np.linspace(0.5, 0.0, 65)


@dataclass(frozen=True, kw_only=True)
class Vault(Arched):
    """One bay of vaulting.

    Attributes:
        form: "barrel", "groin", "rib" or "cloister"; or "quick", a cross vault that is read from
            Mohrmann's table.
        shape: The curve across the nave: "circular", "pointed" or "elliptical".
        origin: The left springing, in m.
        span: The clear distance across the nave, in m.
        rise: The height of the soffit of the web above the springing, in m.
        bay: The length along the nave, in m.
        thickness: The thickness of the web, in m.
        construction: The row of the table for a quick vault, such as "half brick".
        rib_width, rib_depth: The section of the ribs below the web, in m.
        raised: The height of the boss above the crown of the transverse arch, in m.
        doming: How far each web is cambered along its ridge, in m.
        boss: The weight of the keystone, in kN.
        plaster: The thickness of the plaster, in m.
        wall_ribs: Whether a rib of half the width runs along each wall.
        ridge_weight: A weight along the ridges, in kN/m.
        backing: The height of solid masonry above the springing in m, or None for half the rise.
        fill: The height of loose fill above the springing, in m.
        fill_weight: The unit weight of the fill, in kN/m³.
        voussoirs: The number of stones in the section.
        through: Three points of the user's own line of thrust, each as shares (along, across).
        name, material, unit_weight, strength, wind_breadth: As for all masonry: the name in the
            results, a named material, kN/m³, the allowed stress in MPa, and the breadth to the wind
            in m.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "vault"

    shape: Annotated[str, SHAPE] = "pointed"
    thickness: Annotated[float, WEB] = 0.15
    form: Annotated[str, FORM] = "rib"
    bay: Annotated[float, BAY]
    construction: Annotated[str, CONSTRUCTION] = "half brick"
    rib_width: Annotated[float, RIB_WIDTH] = 0.2
    rib_depth: Annotated[float, RIB_DEPTH] = 0.25
    raised: Annotated[float, RAISED] = 0.0
    doming: Annotated[float, DOMING] = 0.0
    boss: Annotated[float, BOSS] = 0.0
    plaster: Annotated[float, PLASTER] = 0.0
    wall_ribs: Annotated[bool, WALL_RIBS] = False
    ridge_weight: Annotated[float, RIDGE_WEIGHT] = 0.0
    backing: Annotated[float | None, BACKING] = None
    fill: Annotated[float, FILL] = 0.0
    fill_weight: Annotated[float, FILL_WEIGHT] = 16.0
    voussoirs: Annotated[int, Count("Slices", "The number of stones in the section.")] = 16


@behaviour_for(Vault)
class VaultBehaviour(ArchedBehaviour[Vault]):
    """Turns a vault into the arch that stands for it in the section."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(form: str, first: Point, last: Point) -> list[Vault]:
            origin, span = springings(first, last)
            shape, rise = ("pointed", 0.58) if form in ("rib", "quick") else ("circular", 0.5)
            vault = Vault(
                name="vault",
                form=form,
                shape=shape,
                origin=origin,
                span=span,
                rise=round(span * rise, 3),
                bay=max(min(span, 6.0), round(span / 2.5, 1)),
                thickness=max(min(0.15, span / 10), round(span / 70, 2)),
                plaster=0.0 if form == "quick" else min(0.015, span / 100),
                rib_width=min(0.2, share_of(span, 0.05)),
                rib_depth=min(0.25, span / 16),
                unit_weight=18.0,
            )
            if form == "barrel":
                return [replace(vault, thickness=share_of(span, 0.07), bay=1.0)]
            if form == "cloister":
                return [replace(vault, thickness=share_of(span, 0.04), bay=span)]
            if form == "rib":
                return [replace(vault, boss=share_of(span**2, 0.03), wall_ribs=True)]
            return [vault]

        hint = "Drag from the face of one wall to the other, at the springing."
        labels = {
            "rib": "Rib vault",
            "groin": "Groin vault",
            "barrel": "Barrel vault",
            "cloister": "Cloister vault",
            "quick": "Quick vault, from Mohrmann's table",
        }
        return [
            Sketch("Vault", label, hint, functools.partial(make, form), (8.0, 0.0))
            for form, label in labels.items()
        ]

    def check(self) -> None:
        part = self.part
        super().check()
        if part.plaster > part.span / 20:
            raise self.refusal("plaster", "Write at most a twentieth of the span.")
        if part.form == "barrel":
            return
        if self.uses("doming") and part.doming > min(part.span, part.bay) / 8:
            raise self.refusal("doming", "Write at most an eighth of the span and of the bay.")
        if part.shape == "circular" and part.rise > part.span / 2 * (1 + 1e-9):
            mend = "A round vault of this form rises at most half its span: make it pointed."
            raise self.refusal("rise", mend)
        flattest = 1 / 8 if part.form == "quick" else 1 / 20
        if not flattest <= part.rise / part.span * (1 + 1e-9) <= 1.5:
            mend = "Write from 1/20 of the span (1/8 for the table) to 1.5 times it."
            raise self.refusal("rise", mend)
        if not part.span / 5 <= part.bay <= 5 * part.span:
            raise self.refusal("bay", "Write between a fifth of the span and 5 times the span.")
        if part.form == "rib" and part.rib_depth > min(part.rise, part.span) / 3:
            raise self.refusal("rib_depth", "Write at most a third of the rise and of the span.")

    def unit_weight(self) -> float | None:
        part = self.part
        if part.form != "quick":
            return part.unit_weight
        _, density = table.CONSTRUCTIONS[part.construction]
        return density * KG

    def uses(self, key: str) -> bool:
        part = self.part
        if key in _NOT_IN_THE_TABLE:
            return part.form != "quick"
        return {
            "depth": False,
            "construction": part.form == "quick",
            "rib_width": part.form == "rib",
            "rib_depth": part.form == "rib",
            "wall_ribs": part.form == "rib",
            "raised": part.form in ("groin", "rib"),
            "doming": part.form in ("groin", "rib"),
            "ridge_weight": part.form not in ("quick", "cloister"),
            "boss": part.form in ("groin", "rib", "cloister"),
        }.get(key, True)

    def with_finer_stones(self, course: float) -> Vault:
        return replace_unchecked(self.part, voussoirs=finer_count(self.part.voussoirs, FINE_RING))

    def stone_count(self) -> int:
        return self.part.voussoirs

    def thickness_handles(self) -> list[Handle[Vault]]:
        return super().thickness_handles()[:1] if self.uses("thickness") else []

    def _used(self, key: str) -> float:
        """The value of a field, or 0 if this form makes no use of it."""
        return float(getattr(self.part, key)) if self.uses(key) else 0.0

    @property
    def _backing(self) -> float:
        part = self.part
        return part.rise / 2 if part.backing is None or part.form == "quick" else part.backing

    @property
    def has_web(self) -> bool:
        return self.part.form != "quick"

    @property
    def is_idealised(self) -> bool:
        return self.part.form in ("groin", "rib")

    def web_part(self) -> Vault:
        return replace_unchecked(self.at_origin[0], voussoirs=16, strength=None)

    def web(self) -> Web | None:
        part = self.part
        if not self.has_web:
            return None
        profile = self.web_profile()
        stretch = part.bay / part.span
        # A cross vault ends at the faces of its walls. The others reach the middle of their beds.
        across, along = part.span / 2, part.bay / 2
        if part.form in ("barrel", "cloister"):
            across = float(profile.face(0.0)[:, 0].max())
        if part.form == "cloister":
            along = float(profile.stretched(stretch).face(0.0)[:, 0].max())
        forms: dict[str, Form] = {"barrel": "barrel", "cloister": "cloister"}
        depth = self._used("rib_depth")
        shell = Shell(
            form=forms.get(part.form, "cross"),
            profile=profile,
            stretch=stretch,
            reach=(across, along),
            raised=self._used("raised"),
            doming=self._used("doming"),
            backing=self._backing,
            rib=depth,
            wall_rib=depth * self._used("wall_ribs"),
        )
        unit_weight = self.unit_weight() or 0.0
        rib = unit_weight * part.rib_width * depth
        loading = Loading(
            unit_weight=unit_weight,
            plaster=PLASTER_WEIGHT * part.plaster,
            fill=part.fill,
            fill_weight=part.fill_weight,
            rib=rib,
            wall_rib=rib / 2 * self._used("wall_ribs"),
            crown=self._used("boss"),
            ridge=self._used("ridge_weight"),
        )
        return Web(shell, loading)

    @lazy
    def _sliced(self) -> CrossVault:
        part = self.part
        quick = part.form == "quick"
        trace = self.intrados_curve().trace
        backing = self._backing
        unit_weight = self.unit_weight() or 1.0
        from_crown = trace(_FROM_CROWN)[0]
        points = trace(0.5 - shares_of(from_crown[:, 1], backing) / 2)[0]
        return CrossVault(
            span=part.span,
            bay=part.bay,
            profile=pair((1 - 2 * points[:, 0] / part.span).clip(0.0, 1.0), points[:, 1]),
            web=table.CONSTRUCTIONS[part.construction][0] if quick else part.thickness,
            rib=(part.rib_width, part.rib_depth) if part.form == "rib" else (0.0, 0.0),
            raised=0.0 if quick else part.raised,
            backing=backing,
            fill=0.0 if quick else part.fill,
            fill_share=part.fill_weight / (self.unit_weight() or part.fill_weight or 1.0),
            doming=self._used("doming"),
            plaster=self._used("plaster") * PLASTER_WEIGHT / unit_weight,
            boss=self._used("boss") / unit_weight,
            ridge=self._used("ridge_weight") / unit_weight,
            wall_ribs=bool(self._used("wall_ribs")),
        )

    @lazy
    def _half_weights_and_thrust(self) -> tuple[Floats, float]:
        """Half a cross vault's weights from the crown out and its thrust, per unit weight."""
        part = self.part
        sliced = self._sliced
        if part.form != "quick":
            return sliced.weights, sliced.thrust
        from_table = table.half_vault(part.construction, part.span, part.bay, part.rise)
        weight, thrust = np.divide(from_table, self.unit_weight() or 1.0)
        # The table's vault has more backing than the bare web. As much of its weight lies at the
        # wall as makes its thrust enter there a quarter of the rise up, as Mohrmann has it.
        share = sliced.weights / sliced.weights.sum()
        edges = sliced.profile[:, 0]
        lever = float(share @ (1 - (edges[:-1] + edges[1:]) / 2)) * part.span / 2
        share *= min(1.0, thrust / weight * (0.75 * part.rise + sliced.web / 2) / lever)
        share[-1] += 1 - share.sum()
        return share * weight, float(thrust)

    def cut_stones(self) -> Stonework:
        return self.cut_against((0.0, 0.0))

    def cut_against(self, leans: tuple[float, float]) -> Stonework:
        if self.part.form == "cloister":
            return self._cloister()
        return self._barrel() if self.part.form == "barrel" else self._ideal_barrel(leans)

    def _cloister(self) -> Stonework:
        """The two webs that stand on the section's walls. Each narrows to nothing at the crown.

        The other two webs press between them, as the lunes of a dome do on one another.
        """
        part = self.part
        work = self._barrel()
        assert work.burden is not None
        middle = self.crown[0]
        shares = np.abs(work.centroid[:, 0] - middle) / (part.span / 2)
        shares = np.maximum(shares, 0.5 / part.voussoirs)
        burden = work.burden * shares
        # Each of the four webs takes a quarter of the boss. The ridge has no length.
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

    def _barrel(self) -> Stonework:
        """The stones of an arch as deep as the bay, which carry the fill as a burden."""
        part = self.part
        arch = Arch(
            name=part.name,
            shape=part.shape,
            origin=part.origin,
            span=part.span,
            rise=part.rise,
            thickness=part.thickness,
            voussoirs=part.voussoirs,
            depth=part.bay,
            backing=self._backing or None,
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
        burden[crown] += self._used("ridge_weight") * part.bay / len(crown)
        # NaN breaks the line where the arch stands out of the fill.
        surface = pair(points[:, 0], np.full(len(points), level))
        surface[points[:, 1] >= level] = np.nan
        return replace(work, burden=burden, trim=(*work.trim, Polyline("surface", surface)))

    def _ideal_barrel(self, leans: tuple[float, float]) -> Stonework:
        """An arch about the vault's mean line of pressure, with its weights as they lie on plan.

        The line may sink to the soffit of the ribs, and rise into the web as far again as it
        stands above the springing at the wall. That is how it passes wind across the nave.
        """
        part = self.part
        sliced = self._sliced
        weights, thrust = self._half_weights_and_thrust
        half = part.span / 2
        out = sliced.profile[:, 0] * half  # the distance from the crown, on plan
        soffit = sliced.profile[:, 1]
        carried = np.concatenate([[0.0], weights.cumsum()])
        moment = np.concatenate([[0.0], (weights * (out[:-1] + out[1:]) / 2).cumsum()])
        fall = (carried * out - moment) / thrust
        depth = sliced.web + sliced.rib[1]
        crown = part.rise + sliced.web / 2 if part.form == "quick" else sliced.entry + fall[-1]
        mean = crown - fall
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
        low_at, mean_at, high_at = (
            np.interp(cuts, x, mirrored(each)) for each in (low, mean, high)
        )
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
            faces=work.faces.but(
                core=np.array([1 - core[0], core[-1]]), bonded=np.ones(2, dtype=bool)
            ),
            trim=(
                Area("web", np.concatenate([outer[::4], ridge[::-1]]) + part.origin),
                Polyline("strip", ridge + part.origin),
            ),
        )

    def sliced_vault(self) -> CrossVault | None:
        return self._sliced if self.part.form in ("groin", "rib") else None

    def figures(self, unit_weight: float) -> Mapping[str, float]:
        if self.part.form in ("barrel", "cloister"):
            return {}
        weights, thrust = self._half_weights_and_thrust
        return {
            "half_weight": float(weights.sum()) * unit_weight,
            "mean_thrust": thrust * unit_weight,
        }


def _crown_stones(count: int) -> list[int]:
    """The keystone, or the two stones that meet at the crown."""
    return sorted({(count - 1) // 2, count // 2})
