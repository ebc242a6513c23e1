"""The steps that carry the loads from part to part along the load path, down to the ground."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from statics.base.drawing import (
    Arrows,
    Box,
    Drawing,
    Label,
    Layer,
    Marks,
    Polyline,
    Room,
    Segments,
    box_around,
)
from statics.base.geometry import Floats, length, segments, unit
from statics.base.units import figure, metres
from statics.masonry.assembly import Member
from statics.masonry.chains import chains_of
from statics.masonry.places import listed
from statics.views.diagrams import thrust
from statics.views.diagrams.numbering import numbered_member, numbered_stones
from statics.views.diagrams.part_polygons import PartPolygons
from statics.views.diagrams.plate import Plate
from statics.views.load_path.bodies import Body
from statics.views.load_path.path import LoadPath
from statics.views.load_path.polygons import Side
from statics.views.teaching.arch import ArchSteps
from statics.views.teaching.marking import mark, without_numbers
from statics.views.teaching.step import Step
from statics.views.teaching.stretch import Stretch, kilonewtons, stretches_of

# A sentence names at most so many forces in a row.
MOST_NAMED = 6
# With more bodies than this, only half of a symmetrical section is shown, and numbers would crowd
# the polygons when these stand side by side.
FEW_BODIES = 6


def _in_order(path: LoadPath, chosen: Body | None) -> list[Body]:
    """The bodies that get steps. The chosen one comes as soon as all that it takes a force from."""
    if chosen is None:
        return path.shown
    first = path.twins.get(chosen, chosen)
    before = {first}
    for body in reversed(path.order[: path.order.index(first) + 1]):
        if path.twins.get(body, body) in before:
            taken = (x.handover for x in path.polygons[body].sides if x.received)
            givers = (each.giver.body for each in taken if each.giver and not each.in_bar)
            before.update(path.twins.get(giver, giver) for giver in givers)
    ordered = sorted(path.shown, key=lambda body: body not in before)
    return [chosen if body is first else body for body in ordered]


class WayDown:
    """The steps of every body of a plate. Iterate over it for them.

    `arch` is constructed in full, and `found` is what earlier steps have left on the section.
    """

    def __init__(
        self, plate: Plate, path: LoadPath, arch: Member | None, found: Sequence[Layer] = ()
    ) -> None:
        self._plate = plate
        self._path = path
        self._state = path.state
        self._assembly = path.state.assembly
        self._chosen = path.seats.of(arch.stones.start).body if arch else None
        self._found = found
        self._box = self._half()

    def _half(self) -> Box | None:
        """The box round the bodies that get steps, if their twins would make them too small."""
        path = self._path
        if not path.twins or len(path.shown) <= FEW_BODIES:
            return None
        stones = np.concatenate([body.stones for body in path.shown])
        members = np.unique(self._assembly.stone_member[stones])
        return box_around(self._assembly.boxes[members].reshape(-1, 2))

    def __iter__(self) -> Iterator[Step]:
        path = self._path
        done = [*self._found]
        for body in _in_order(path, self._chosen):
            if body is self._chosen:
                steps = self._constructed(body)
            else:
                steps = map(self._step, stretches_of(path, path.polygons[body]))
            yield from (step.after(done) for step in steps)
            first = path.twins.get(body, body)
            done += [self._line(x) for x in path.order if path.twins.get(x, x) is first]
        if len(path.shown) > 1:
            yield self._side_by_side().after(done)

    def _constructed(self, body: Body) -> Iterator[Step]:
        assert body.member is not None
        letters = {
            side.seat.cut: self._path.letters.get(side.handover, "")
            for side in self._path.polygons[body].sides
        }
        ends = letters.get(0, ""), letters.get(body.cuts - 1, "")
        return iter(ArchSteps(self._plate.model, self._state, body.member, ends))

    def _line(self, body: Body, lowest: int = 0) -> Polyline:
        """A body's line of thrust, and of a pier only as far down as the `lowest` cut."""
        line = body.line_of_thrust(self._state)[lowest:]
        if body.spans and body.member is not None:
            line = thrust.visible_line(self._state, body.member)[0]
        return Polyline("thrust", thrust.on_sheet(line, self._assembly))

    def _cuts(self, body: Body) -> Floats:
        """Both ends of each of a body's cuts. The free top of a pile of blocks has NaN."""
        if body.member is not None:
            return body.member.work.cuts
        cuts = np.full((body.cuts, 2, 2), np.nan)
        for chain in chains_of(self._assembly):
            if body.stones[0] in chain.stones:
                own = np.isin(chain.joints, body.joints)
                cuts[body.joint_cut] = chain.cuts(self._assembly)[own]
        return cuts

    def _numbers(self, body: Body) -> list[Layer]:
        if body.member is not None:
            return numbered_member(self._assembly, body.member)
        return numbered_stones(self._cuts(body))

    def _letters(self, sides: Sequence[Side]) -> list[Layer]:
        letters = self._path.letters
        lettered = dict.fromkeys(side.handover for side in sides if side.handover in letters)
        return [Label("letter", letters[each], each.at, (0.0, -1.0)) for each in lettered]

    def _named(self, side: Side) -> str:
        """A force by its letter and its size, with where it comes from or goes to."""
        handover = side.handover
        size = figure(handover.size, "kN")
        if handover.giver is None:
            return f"{size} from “{handover.name}”" if handover.name else f"a load of {size}"
        other = handover.giver if side.received else handover.receiver
        if other is None:
            return f"{size} to the ground"
        force = f"{self._path.letters[handover]} ({size})"
        if handover.in_bar:
            return f"{force} through “{handover.name}”"
        return f"{force} {'from' if side.received else 'to'} “{other.body.name}”"

    def _all_named(self, sides: Iterable[Side]) -> list[str]:
        """The forces by name. Those that read alike, as an arch's two ends may, are counted."""
        counts = Counter(map(self._named, sides))
        return [name if count == 1 else f"{count} × {name}" for name, count in counts.items()]

    def _sentence(self, stretch: Stretch) -> str:
        sides = [side for side in stretch.sides if not stretch.is_last_ray(side)]
        given = self._all_named(side for side in sides if side.received)
        given.append(f"{stretch.loads} ({kilonewtons(stretch.load)})")
        if stretch.above is not None:
            given.insert(0, f"ray {stretch.above + 1} ({kilonewtons(stretch.ray(stretch.above))})")
        handed = self._all_named(side for side in sides if not side.received)
        if stretch.bed is None:
            onwards = f", and hands {listed(handed, MOST_NAMED)}" if handed else ""
            return f"It carries {listed(given, MOST_NAMED)}{onwards}."
        less = f", and take off {listed(handed, MOST_NAMED)}" if handed else ""
        ray = f"ray {stretch.bed + 1} ({kilonewtons(stretch.ray(stretch.bed))})"
        ray += self._crossing(stretch)
        said = f"Set end to end {listed(given, MOST_NAMED)}{less}. They make {ray}."
        last = [self._named(side) for side in stretch.sides if stretch.is_last_ray(side)]
        return f"{said} It hands {last[0]}." if last else said

    def _crossing(self, stretch: Stretch) -> str:
        """Where the last ray of a stretch crosses its bed, as the end of a sentence."""
        body = stretch.polygon.body
        assert stretch.bed is not None
        cut = self._cuts(body)[stretch.bed]
        off = float(length(body.line_of_thrust(self._state)[stretch.bed] - cut.mean(axis=0)))
        if not np.isfinite(off):
            return ""
        width = metres(float(length(cut[1] - cut[0])))
        joint = f"joint {stretch.bed + 1}"
        return f", which passes {metres(off)} from the middle of {joint}, a bed {width} wide"

    def _at_bed(self, stretch: Stretch, bed: int) -> list[Layer]:
        """A pier's numbers, with the stones of a stretch lit, and the force in the bed beneath."""
        body = stretch.polygon.body
        cuts = self._cuts(body)
        courses = stretch.courses
        at = thrust.on_sheet(body.line_of_thrust(self._state)[bed, None], self._assembly)
        tip = at + unit(stretch.ray(bed)) * 0.05 * self._assembly.extent
        rays = [cut for cut in (stretch.above, bed) if cut is not None]
        alone = courses if len(courses) == 1 else ()
        layers = without_numbers(self._numbers(body), alone, rays)
        layers += [
            Segments("lit", cuts[rays]),
            Arrows("resultant", segments(at, tip)),
            Marks("now", at),
            mark(
                stretch.loads,
                np.nanmean(cuts[courses.start : courses.stop + 1, 1], axis=0),
                (1.0, 0.0),
            ),
        ]
        return layers + [mark(f"ray {cut + 1}", cuts[cut, 0], (-1.0, 0.0)) for cut in rays]

    def _on_section(self, stretch: Stretch) -> list[Layer]:
        body = stretch.polygon.body
        layers = [self._line(body, stretch.bed or 0), *self._letters(stretch.sides)]
        if stretch.bed is not None:
            layers += self._at_bed(stretch, stretch.bed)
        elif body.cuts:
            cuts = self._cuts(body)
            layers += self._numbers(body)
            layers.append(mark(stretch.loads, cuts[len(cuts) // 2, 1], (0.0, 1.0)))
        return layers

    def _step(self, stretch: Stretch) -> Step:
        name = stretch.polygon.body.name
        way = "through"
        caption = f"Forces on {name}"
        if stretch.bed is not None:
            way = "down" if stretch.above is None else "on down"
            caption += f", down to joint {stretch.bed + 1}"
        return Step(
            f"Go {way} “{name}”",
            self._sentence(stretch),
            lambda: self._on_section(stretch),
            lambda _: stretch.drawing(caption),
            self._box,
        )

    def _side_by_side(self) -> Step:
        plate = self._plate
        path = self._path
        numbered = plate.model.view.numbers or len(path.shown) <= FEW_BODIES

        def forces(room: Room) -> Drawing:
            polygons = PartPolygons(path, path.shown, room, numbered, plate.arrangements.get(room))
            plate.arrangements = {room: polygons.arrangement}
            return polygons.drawing("The polygons side by side")

        def layers() -> list[Layer]:
            sides = [side for body in path.shown for side in path.polygons[body].sides]
            cut = (body for body in path.shown if numbered and body.cuts)
            return self._letters(sides) + [x for body in cut for x in self._numbers(body)]

        twins = " Of two parts that mirror each other, one is drawn." if path.twins else ""
        letters = ", and a force that one part hands to the next has the same letter in both"
        return Step(
            "Set the polygons side by side",
            f"Each part's polygon closes{letters if path.letters else ''}.{twins}",
            layers,
            forces,
            crowded=True,
        )
