"""A network's plan, beside or above the reciprocal diagram of its forces."""

from dataclasses import dataclass, replace

import numpy as np

from statics.base.drawing import Box, Drawing, Layer, Room, Scale, Segments, box_around
from statics.base.geometry import Floats
from statics.base.lazy import lazy
from statics.mechanics.vaults.network import Network
from statics.mechanics.vaults.reciprocal import reciprocal_lines
from statics.views.diagrams.packing import Cell, Packing, pack
from statics.views.diagrams.vaults.network_drawing import IDLE, WIDTHS, Contacts, edge_layers

_PADDING = 14.0, 10.0, 14.0, 14.0
CAPTION = "Its plan, and the level part of its forces"


@dataclass(frozen=True, eq=False)
class Layout:
    """Where the two figures lie in a room. A drag keeps it."""

    room: Room
    cells: tuple[Cell, Cell]
    packing: Packing

    def place(self, index: int, points: Floats, box: Box) -> Floats:
        """Points of a figure with this box, on the page. Each figure is centred in its cell."""
        cell_box = self.packing.inner(index, self.cells[index])
        middle, centre = (np.reshape(each, (2, 2)).mean(axis=0) for each in (cell_box, box))
        return np.asarray(middle + (points[..., :2] - centre) * self.packing.scales[index])

    def holds(self, boxes: tuple[Box, Box]) -> bool:
        """Whether figures with these boxes are still near the size that it was made for."""
        sizes = np.ptp(np.reshape(boxes, (2, 2, 2)), axis=1)
        return bool((sizes <= 1.12 * np.array([cell.size for cell in self.cells]) + 1e-12).all())


def _in_plan(layer: Layer) -> Layer:
    """The layer with an ink that the key does not list, since the other pane's does."""
    is_unlisted = layer.role.startswith(("edge", "idle"))
    return layer if is_unlisted else replace(layer, role=f"{layer.role} in plan")


class PlanAndForces:
    def __init__(
        self, network: Network, greatest: float, contacts: Contacts, room: Room, last: Layout | None
    ) -> None:
        self._network = network
        self._greatest = greatest
        self._contacts = contacts
        self._reciprocal = reciprocal_lines(network)
        self._acts = np.abs(network.forces) > IDLE * network.forces.max()
        across, along = network.shell.reach
        forces = box_around(self._reciprocal[self._acts].reshape(-1, 2))
        self._boxes = (-across, -along, across, along), forces
        is_kept = last is not None and last.room == room and last.holds(self._boxes)
        self.layout = last if last and is_kept else self._laid_out(room)

    def _laid_out(self, room: Room) -> Layout:
        plan, forces = (
            Cell(title, group, (right - left, top - bottom), _PADDING)
            for group, (title, (left, bottom, right, top)) in enumerate(
                zip(("Plan", "Reciprocal"), self._boxes, strict=True)
            )
        )
        return Layout(room, (plan, forces), pack((plan, forces), room))

    def _on_plan(self, points: Floats) -> Floats:
        return self.layout.place(0, points, self._boxes[0])

    @lazy
    def lines(self) -> tuple[Floats, Floats]:
        """Each edge on the page: in the plan, and in the reciprocal diagram."""
        forces = self.layout.place(1, self._reciprocal, self._boxes[1])
        return self._on_plan(self._network.lines), forces

    def drawing(self, caption: str) -> Drawing:
        network = self._network
        packing = self.layout.packing
        plan, forces = self.lines
        layers: list[Layer] = [
            *(packing.title(index, cell) for index, cell in enumerate(self.layout.cells)),
            Segments("vault edge", plan[network.pattern.on_border]),
            *map(_in_plan, edge_layers(network, plan, self._greatest, WIDTHS * 6 // 10)),
            *map(_in_plan, self._contacts.layers(self._on_plan)),
            Segments("part ray", forces[self._acts]),
        ]
        scales = Scale("plan", "m", packing.scales[0]), Scale("forces", "kN", packing.scales[1])
        return Drawing(tuple(layers), packing.page, "", caption, scales, laid_out=True)
