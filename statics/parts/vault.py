"""A vault. A barrel is an arch as deep as its bay; a cross vault acts as its ideal barrel."""

import functools
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from statics.base.geometry import Floats, Point, pair
from statics.base.handles import Handle
from statics.base.lazy import lazy
from statics.base.record import behaviour_for, replace_unchecked
from statics.base.units import KG
from statics.mechanics.vaults import table
from statics.mechanics.vaults.loading import Loading
from statics.mechanics.vaults.shell import Form, Shell
from statics.mechanics.vaults.slicing import CrossVault, shares_of
from statics.mechanics.vaults.web import Web
from statics.parts.arched import ArchedBehaviour, share_of, springings
from statics.parts.part import FINE_RING, finer_count
from statics.parts.roles import Sketch
from statics.parts.stonework import Stonework
from statics.parts.vault_fields import Vault
from statics.parts.vault_stones import barrel, cloister, ideal_barrel
from statics.parts.webs import PLASTER_WEIGHT

__all__ = ["Vault", "VaultBehaviour"]

_NOT_IN_THE_TABLE = ("thickness", "backing", "fill", "fill_weight", "unit_weight", "plaster")
# Even steps along an intrados, from its crown to its left springing.
_FROM_CROWN = np.linspace(0.5, 0.0, 65)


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
        return self.part.form in ("groin", "rib", "cloister")

    def web_part(self) -> Vault:
        return replace_unchecked(self.at_origin[0], voussoirs=16, strength=None)

    def web(self) -> Web | None:
        part = self.part
        if not self.has_web:
            return None
        profile = self.web_profile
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
        part = self.part
        if part.form == "barrel":
            return barrel(part, self._backing, part.ridge_weight)
        if part.form == "cloister":
            return cloister(part, barrel(part, self._backing, 0.0))
        return ideal_barrel(part, self._sliced, *self._half_weights_and_thrust, leans)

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
