"""The sheet that shows one vault or dome in three dimensions, under the whole model's verdict."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from statics.base.drawing import USUAL_ROOM, Arrows, Drawing, Label, Layer, Room, box_around
from statics.base.errors import SolverError
from statics.base.geometry import Floats, as_point
from statics.base.lazy import lazy
from statics.base.units import factor, figure, rough_length
from statics.base.wording import Wording
from statics.loads.load import action_of
from statics.mechanics.vaults.network import Network
from statics.mechanics.vaults.web import Web, thrust_of
from statics.parts.part import Part
from statics.parts.roles import stones_of
from statics.results.verdict import thrust_range
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import NO_DETAILS, Details, Sheet, Words
from statics.views.diagrams.vaults import network_drawing, plan_and_forces
from statics.views.diagrams.vaults.network_drawing import Camera, Contacts
from statics.views.diagrams.vaults.plan_and_forces import Layout, PlanAndForces
from statics.views.diagrams.vaults.slice_polygons import polygons
from statics.views.diagrams.vaults.slices import slices
from statics.views.diagrams.vaults.surfaces import Surfaces

_STATES = {"safest": "Safest network", "least": "Least thrust", "most": "Most thrust"}


class LoadArrow(NamedTuple):
    """One of the model's loads, as an arrow in three dimensions."""

    number: int
    tail: Floats
    tip: Floats


class VaultSheet(Plate):
    """Until the worker has tried every pattern, it follows the last sheet's network."""

    editable = False

    def _carry_on(self, last: Sheet | None) -> None:
        super()._carry_on(last)
        view = self.model.view
        self.web: Web = self.masonry_analysis.webs.case(self.member, self.combination).web
        self.camera = Camera(view.turn, view.tilt)
        self.sliced = stones_of(self.member.part).sliced_vault() if view.vault == "slices" else None
        self.line = view.line if view.line in _STATES else "safest"
        self.network: Network | None = None
        self._is_final = self.web.is_solved
        before = last if isinstance(last, VaultSheet) and last.focus == self.focus else None
        if self.sliced is None:
            with suppress(SolverError):  # the doubts will say so
                self.network = self._network(before.network if before else None)
        # A drag keeps the scale of the edges' widths, and the layout of the other pane.
        self.greatest: float = before.greatest if before and self.dragged else 0.0
        self.layout: Layout | None = before.layout if before and self.dragged else None
        self._figures: PlanAndForces | None = None
        if not self.greatest and self.network is not None:
            self.greatest = float(self.network.forces.max())

    def _network(self, last: Network | None) -> Network | None:
        web = self.web
        if self._is_final:
            return web.network(self.line)
        if last is not None and last.shell.form == web.shell.form:
            found = web.following(last, self.line) if last.fits else None
            if found is None or math.isinf(thrust_of(found)):
                found = web.following(last)
            if found is not None:
                return found
        return next((attempt.safest for attempt in web.attempts()), None)

    @property
    def line_holds(self) -> bool:
        return super().line_holds and (self.network is None or self.network.fits)

    def _worded(self) -> Words:
        words = super()._worded()
        if self.sliced is not None:
            return words
        web, network = self.web, self.network
        if network is None:
            line = f"No network was found that can carry the loads on “{self.focus}”."
            return replace(words, line=line, line_holds=False, thrust="")
        thrust = f"Thrust {figure(network.thrust, 'kN')}"
        least, most = (web.thrust(1), web.thrust(-1)) if self._is_final else (None, None)
        if least is not None and most is not None:
            thrust = f"Thrust {thrust_range(least, most)}"
        if web.shell.form == "dome":
            thrust += " all round"
        needs = rough_length(max(network.need, 0.0) * web.shell.thickness)
        if not network.fits:
            line = f"No network that was tried fits. With the same weights, this needs {needs}."
        elif self.line == "safest":
            safety = factor(1 / min(max(network.need, 1e-9), 1.0))
            line = f"The web has a safety factor of {safety}: this network needs {needs}."
        elif self._is_final and network is web.safest and self.line == "most" and most == math.inf:
            line = "Only crushing limits its thrust, so the safest network is drawn."
        else:
            line = f"This network thrusts {figure(network.thrust, 'kN')}."
        if not self._is_final:
            line += " Others are tried when the hand rests."
        return replace(words, line=line, line_holds=network.fits, thrust=thrust)

    @lazy
    def _thrust_range(self) -> Wording:
        """The section's range of thrust is not shown here."""
        return str

    @lazy
    def _region(self) -> None:
        return None

    def words_with(self, details: Details) -> Words:
        words = Sheet.words_with(self, details)
        if words.stands and words.provisional and not words.line_holds:
            # The doubt about its web has not come yet.
            return replace(words, stands=None, headline="Checking…", doubtful=False)
        return words

    def details(self) -> Iterator[Details | None]:
        with suppress(SolverError):
            yield from self.web.solve()
        yield from super().details()

    def settled(self) -> Self:
        with suppress(SolverError):
            for _ in self.web.solve():
                pass
        self.waiting |= self.web.is_solved and not self._is_final
        return super().settled()

    def come_to_rest(self) -> None:
        super().come_to_rest()
        self.layout = self._figures = None

    @property
    def dimensioned(self) -> Part | None:
        return None

    def part_names(self) -> list[Label]:
        return []

    @lazy
    def surfaces(self) -> Surfaces:
        return Surfaces(self.web.shell)

    @lazy
    def _contacts(self) -> Contacts:
        assert self.network is not None
        return Contacts(self.network)

    @lazy
    def seen_lines(self) -> Floats:
        """The network's edges on the page."""
        return np.empty((0, 2, 2)) if self.network is None else self.camera(self.network.lines)

    @lazy
    def load_arrows(self) -> list[LoadArrow]:
        """An arrow for each load that acts. Its length grows as the root of its force."""
        shell = self.web.shell
        weight = float(self.assembly.weight[self.member.stones].sum())
        arrows = []
        for number, push, patches in self.masonry_analysis.webs.loads_on(
            self.member, self.combination
        ):
            if not patches:
                tail = np.array([0.0, 0.0, 0.5 * shell.profile.soffit[0, 1]])
                arrows.append(
                    LoadArrow(number, tail, tail + np.array([3 * push * shell.size, 0, 0]))
                )
                continue
            forces = np.array([each.force for each in patches])
            plan = np.average([each.at for each in patches], 0, np.hypot(*forces.T) + 1e-300)
            tip = np.append(plan, max(float(shell.height(plan[None], 1.0)[0]), shell.backing))
            sideways, upwards = forces.sum(axis=0)
            size = max(math.hypot(sideways, upwards), 1e-300)
            length = shell.size * (0.12 + min(math.sqrt(size / weight), 1.0))
            arrows.append(
                LoadArrow(number, tip - np.array([sideways, 0, upwards]) * length / size, tip)
            )
        return arrows

    def _load_layers(self) -> list[Layer]:
        layers: list[Layer] = []
        for number, tail, tip in self.load_arrows:
            line = self.camera(np.array([tail, tip]))
            text = action_of(self.model.loads[number]).summary()
            layers += [
                Arrows("load", line[None]),
                Label("load", text, as_point(line[0]), (0.0, 1.0)),
            ]
        return layers

    def section(self, details: Details = NO_DETAILS) -> Drawing:
        if self.sliced is not None:
            return slices(self.sliced, self.focus)
        layers = network_drawing.masonry_layers(self.surfaces, self.camera)
        loads = self._load_layers()
        if (network := self.network) is not None:
            layers += network_drawing.edge_layers(network, self.seen_lines, self.greatest)
            layers += self._contacts.layers(self.camera)
            loads += network_drawing.reaction_layers(network, self.camera)
        bounding = [self.camera(self.surfaces.extrados), self.camera(self.surfaces.cut_faces)]
        bounding += [layer.lines for layer in loads if isinstance(layer, Arrows)]
        box = box_around(np.concatenate([each.reshape(-1, 2) for each in bounding]))
        is_shown = network is not None and network.fits
        caption = f"{_STATES[self.line] if is_shown else 'Nearest network'} in “{self.focus}”"
        return Drawing((*layers, *loads), box, "m", self.captioned(caption))

    def plan_and_forces(self, room: Room) -> PlanAndForces | None:
        if self.network is None:
            return None
        if self._figures is None or self._figures.layout.room != room:
            self._figures = PlanAndForces(
                self.network, self.greatest, self._contacts, room, self.layout
            )
            self.layout = self._figures.layout
        return self._figures

    def forces(self, details: Details = NO_DETAILS, room: Room = USUAL_ROOM) -> Drawing:
        if self.sliced is not None:
            return polygons(self.sliced, self.web.loading.unit_weight, room)
        if (figures := self.plan_and_forces(room)) is None:
            return Sheet.forces(self)
        downward = [tip for _, tail, tip in self.load_arrows if tail[2] > tip[2]]
        places = np.array(downward).reshape(-1, 3)
        return figures.drawing(self.captioned(plan_and_forces.CAPTION), places)


def has_slices(sheet: Sheet) -> bool:
    """Whether the part in focus is a cross vault that can be shown in slices."""
    if not isinstance(sheet, Plate) or sheet.whole:
        return False
    return stones_of(sheet.member.part).sliced_vault() is not None
