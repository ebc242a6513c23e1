"""The figures of the web of a vault or a dome, as a network in three dimensions."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from statics.analysis.webs import WebCase, Webs
from statics.base.geometry import Floats
from statics.base.lazy import lazy
from statics.masonry.assembly import Member
from statics.mechanics.combinations import Combination
from statics.mechanics.vaults.network import Network


@dataclass(frozen=True, kw_only=True)
class SupportForce:
    """What a vault exerts on one support, in kN.

    Attributes:
        across: the thrust outwards, across the nave.
        along: the thrust outwards, along the nave.
        down: the weight.
        height: how far above the springing the thrust enters, in m.
    """

    across: float
    along: float
    down: float
    height: float

    @property
    def level(self) -> float:
        """The whole thrust, which a diagonal buttress takes."""
        return math.hypot(self.across, self.along)


def _summed(network: Network, chosen: Floats) -> SupportForce:
    """The force on some of a network's supports together, with outwards counted positive."""
    places, forces = network.support_places[chosen > 0], network.support_forces[chosen > 0]
    outward = forces[:, :2] * np.sign(places[:, :2].mean(axis=0).round(6))
    thrusts = np.hypot(*outward.T)
    return SupportForce(
        across=float(outward[:, 0].sum()) + 0.0,
        along=float(outward[:, 1].sum()) + 0.0,
        down=float(-forces[:, 2].sum()),
        height=float(thrusts @ places[:, 2] / max(thrusts.sum(), 1e-300)),
    )


def corner_forces(network: Network) -> dict[tuple[float, float], SupportForce]:
    """The force on each corner of a cross vault, by the signs of its x and y."""
    signs = np.sign(network.support_places[:, :2])
    corners = [(x, y) for y in (-1.0, 1.0) for x in (-1.0, 1.0)]
    return {each: _summed(network, (signs == each).all(axis=1) * 1.0) for each in corners}


def support_forces(network: Network) -> dict[str, SupportForce]:
    """The force on each kind of support. Of several that differ, it is the one pushed hardest.

    In a row, two bays meet on a support, and their thrusts along the nave cancel. At the end of a
    row, two bays side by side cancel each other's thrusts across it. A corner has one bay.
    """
    form = network.shell.form
    if form == "dome":
        return {}
    if form == "cross":
        corner = max(corner_forces(network).values(), key=lambda each: round(each.level, 9))
        down, height = 2 * corner.down, corner.height
        return {
            "row": SupportForce(across=2 * corner.across, along=0.0, down=down, height=height),
            "end": SupportForce(across=0.0, along=2 * corner.along, down=down, height=height),
            "corner": corner,
        }
    shares = network.support_places[:, :2] / network.shell.reach
    is_side = np.abs(shares[:, 0]) > 1 - 1e-9
    sides = [_summed(network, is_side * shares[:, 0] * way) for way in (1, -1)]
    found = {"wall": max(sides, key=lambda each: round(each.across, 9))}
    if form == "cloister":
        ends = [_summed(network, ~is_side * shares[:, 1] * way) for way in (1, -1)]
        found["end wall"] = max(ends, key=lambda each: round(each.along, 9))
    return found


class WebAssessment:
    """One part's web. Its thrusts are in one combination, and the rest in the worst of several."""

    def __init__(
        self, webs: Webs, member: Member, shown: Combination, among: Sequence[Combination]
    ) -> None:
        self.member = member
        self.shown = webs.case(member, shown).web
        # Each distinct case, with the first combination that has it.
        self._cases = {webs.case(member, each): each for each in reversed(among)}

    @property
    def fits(self) -> bool:
        return all(case.web.fits for case in self._cases)

    @lazy
    def worst(self) -> tuple[WebCase, Combination]:
        def need(case: WebCase) -> float:
            return math.inf if case.web.safest is None else case.web.safest.need

        case = max(self._cases, key=need)
        return case, self._cases[case]

    @property
    def has_several_cases(self) -> bool:
        return len(self._cases) > 1

    @property
    def least_thickness(self) -> float | None:
        return self.worst[0].web.least_thickness

    @property
    def safety_factor(self) -> float:
        """Its thickness over the least; 0 if no network was found."""
        web = self.worst[0].web
        if web.least_thickness is None:
            return 0.0
        return web.shell.thickness / web.least_thickness if web.least_thickness else math.inf

    @property
    def thrust_min(self) -> float | None:
        return self.shown.thrust(1)

    @property
    def thrust_max(self) -> float | None:
        return self.shown.thrust(-1)

    @property
    def supports(self) -> Mapping[str, SupportForce]:
        """The forces on its supports in the state of least thrust, or else in the least bad."""
        network = self.shown.network("least")
        return {} if network is None else support_forces(network)
