"""A plate: the section beside its force diagram, with the words that go above them."""

from dataclasses import replace

from statics.base.drawing import (
    USUAL_ROOM,
    Drawing,
    Label,
    Room,
)
from statics.masonry.state import State
from statics.views.diagrams.force_diagram import ForceDiagram
from statics.views.diagrams.forces import BlockPolygon, Fan, OnePolygon
from statics.views.diagrams.part_names import masonry_names
from statics.views.diagrams.part_polygons import (
    SLACK_AT_REST,
    SLACK_IN_A_DRAG,
    Arrangement,
    PartPolygons,
)
from statics.views.diagrams.ribbon import ribbons
from statics.views.diagrams.section import section_of
from statics.views.diagrams.sheet import (
    NO_DETAILS,
    Details,
    Sheet,
)
from statics.views.diagrams.solved import Solved
from statics.views.load_path.bodies import body_of_arch, body_of_member


class Plate(Solved):
    """The two drawings of a solved model. Through a drag they keep their scales and layout."""

    def _carry_on(self, last: Sheet | None) -> None:
        # Where the polygons of the parts lay in the last frame of a drag, by the room for them.
        self.arrangements: dict[Room, Arrangement] = {}
        # The width of the band for each kN, which a drag keeps too.
        self.ribbon_scale: float | None = None
        if self.dragged and isinstance(last, Plate):
            self.arrangements = last.arrangements
            self.ribbon_scale = last.ribbon_scale
        self._diagrams: dict[Room, ForceDiagram] = {}
        self._slack = SLACK_IN_A_DRAG

    def come_to_rest(self) -> None:
        super().come_to_rest()
        self._slack = SLACK_AT_REST
        self._diagrams = {}

    def section(self, details: Details = NO_DETAILS) -> Drawing:
        section = section_of(self, details)
        if not self.model.view.ribbon or self.state is None or self.assembly.adrift:
            return section
        bands, scales = ribbons(self.state, self.ribbon_scale)
        self.ribbon_scale = next((each.times for each in scales), None)
        return replace(section, layers=(*section.layers, *bands), scales=scales)

    def part_names(self) -> list[Label]:
        return masonry_names(self.assembly) + super().part_names()

    def force_diagram(self, room: Room) -> ForceDiagram | None:
        """The force diagram of the masonry, or None if a frame's is shown or there is none."""
        if self.state is None or self.framework is not None:
            return None
        if room not in self._diagrams:
            self._diagrams = {room: self._force_diagram(self.state, room)}
        return self._diagrams[room]

    def _force_diagram(self, state: State, room: Room) -> ForceDiagram:
        numbered = self.model.view.numbers
        if self.shows_polygons and (path := self.shown_path) is not None:
            bodies = self.shown_bodies
            last = self.arrangements.get(room)
            polygons = PartPolygons(path, bodies, room, numbered, last, self._slack)
            self.arrangements = {room: polygons.arrangement}
            return polygons
        if self.figures is None:
            return OnePolygon(state) if self.whole else BlockPolygon(state, self.member)
        if self.chain is not None:
            return Fan(self.figures, body_of_arch(self.chain), numbered)
        return Fan(self.figures, body_of_member(self.member), numbered, self._end_letters())

    def _end_letters(self) -> tuple[str, str]:
        """The letters of the forces at the two ends of the part in focus, where it has them."""
        if not self.is_lettered or (path := self.shown_path) is None:
            return "", ""
        sides = path.polygons[self.body].sides
        by_cut = {side.seat.cut: path.letters.get(side.handover, "") for side in sides}
        return by_cut.get(0, ""), by_cut.get(self.body.cuts - 1, "")

    def _forces_caption(self) -> str:
        if self.chain is not None:
            return f"Forces on the arch of {len(self.chain.stones)} blocks"
        if not self.whole:
            several = len(self.assembly.members) > 1
            return f"Forces on {self.focus}" if several else "Force diagram"
        if not self.shows_polygons or self.path is None:
            return "Forces on the whole section"
        return "Forces, part by part; twins once" if self.path.twins else "Forces, part by part"

    def forces(self, details: Details = NO_DETAILS, room: Room = USUAL_ROOM) -> Drawing:
        if self.framework is not None:
            return self.framework.forces(room)
        if (diagram := self.force_diagram(room)) is None:
            return super().forces()
        caption = self.captioned(self._forces_caption())
        if not isinstance(diagram, Fan):
            return diagram.drawing(caption)
        return diagram.drawing(caption, *self.pole_region(details))
