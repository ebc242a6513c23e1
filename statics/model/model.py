"""The model: parts, loads and supports, and how it is shown. It is all that a file holds."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

from statics.base.errors import ModelError
from statics.base.fields import Choice, Number, Outlines, Switch, Text, spelling, suggestion
from statics.base.geometry import Point
from statics.base.lazy import lazy
from statics.base.record import Record
from statics.base.units import SYSTEMS
from statics.loads.load import Load
from statics.masonry.no_joint import NoJoint
from statics.mechanics.combinations import (
    CASES,
    DEAD,
    LIVE,
    ROOF,
    SNOWS,
    WINDS,
    Combination,
    with_roof_off,
)
from statics.mechanics.materials import Material, available
from statics.mechanics.weather import Weather
from statics.model.acceptance import Acceptance
from statics.model.construction import Construction
from statics.model.crack import Crack
from statics.model.lesson import Lesson
from statics.model.study import Study
from statics.model.underlay import Survey, Underlay
from statics.model.usual_combinations import LoadGroup, States, is_wind, usual_states
from statics.parts.framed import Framed
from statics.parts.part import Masonry, Part
from statics.parts.roofing import Roofing
from statics.parts.support import Support

MOST_STONES = 5000
MOST_LOADS = 5000
MOST_COMBINATIONS = 200
# The wind slider goes this far beyond the full wind.
MOST_WIND = 1.5

LINES = {"safest": "Safest", "least": "Least thrust", "most": "Most thrust", "mine": "Mine"}

PROJECTIONS = "elevation", "plan", "axonometric"

TITLE = Text("Title", "Printed on exported drawings.", may_be_empty=True)
FRICTION = Number(
    "Friction",
    "The coefficient in every joint; about 0.6 for dry stone. Left out, joints never slide.",
    blank="no sliding",
    least=0.0,
    most=100.0,
)
GAP = Number(
    "Gap",
    "Faces of two parts meet in a joint if they are no further apart, and overlap no more.",
    "m",
    blank="by the stones' size",
    least=0.0,
    most=1.0,
)
MIRROR = Number("Mirror", "Edits are mirrored about this x.", "m", blank="off")
JOINTS = Switch("Joints", "Every joint and all the ground, as they were found.")
SHOWN = Text("Combination", "The one that is drawn.", blank="the worst")
WIND = Number(
    "Wind",
    "The share of the wind that is drawn, in place of the combination's. Positive from the left.",
    blank="the combination's",
    least=-MOST_WIND,
    most=MOST_WIND,
)


@dataclass(frozen=True, kw_only=True)
class View(Record):
    """What is drawn, and how it is edited. It makes no difference to the verdict."""

    line: Annotated[str, Choice("Line", "Which line is drawn.", options=tuple(LINES))] = "safest"
    funicular: Annotated[bool, Switch("Funicular", "The polygon parallel to the rays.")] = True
    band: Annotated[bool, Switch("Band", "The band of all lines that fit.")] = False
    middle_third: Annotated[bool, Switch("Middle third", "Where no joint opens.")] = False
    joints: Annotated[bool, JOINTS] = False
    chain: Annotated[bool, Switch("Chain", "The hanging chain that mirrors the arch.")] = False
    attach: Annotated[bool, Switch("Attach", "Parts follow what they rest on.")] = True
    mirror: Annotated[float | None, MIRROR] = None
    combination: Annotated[str | None, SHOWN] = None
    envelope: Annotated[bool, Switch("Envelope", "Overlay the lines of all combinations.")] = False
    wind: Annotated[float | None, WIND] = None
    projection: Annotated[str, Choice("Projection", "Of a space frame.", options=PROJECTIONS)] = (
        "elevation"
    )
    turn: Annotated[
        float, Number("Turn", "Of the axonometric view.", "°", least=-180, most=180)
    ] = 20.0
    units: Annotated[str, Choice("Units", "For reading and typing.", options=tuple(SYSTEMS))] = "m"


@dataclass(frozen=True, kw_only=True)
class Ghost(Record):
    """An earlier design, kept to compare with."""

    volume: Annotated[float, Number("Volume", "Of its masonry.", "m³", least=0.0)]
    thrust: Annotated[float, Number("Thrust", "Its greatest horizontal reaction.", "kN")]
    safety_factor: Annotated[float | None, Number("Safety factor", "", blank="unlimited")] = None
    outlines: Annotated[tuple[tuple[Point, ...], ...], Outlines("Outlines", "Of its parts.", "m")]


@dataclass(frozen=True, kw_only=True)
class Model(Record):
    """A section to analyse, in m and kN. Change one with `dataclasses.replace`."""

    title: Annotated[str, TITLE] = ""
    friction: Annotated[float | None, FRICTION] = None
    gap: Annotated[float | None, GAP] = None
    parts: Sequence[Part]
    loads: Sequence[Load] = ()
    supports: Sequence[Support] = ()
    no_joints: Sequence[NoJoint] = ()
    materials: Sequence[Material] = ()
    combinations: Sequence[Combination] = ()
    acceptances: Sequence[Acceptance] = ()
    cracks: Sequence[Crack] = ()
    weather: Weather | None = None
    underlay: Underlay | None = None
    survey: Survey | None = None
    study: Study | None = None
    view: View = field(default_factory=View)
    ghost: Ghost | None = None
    construction: Construction | None = None
    lesson: Lesson | None = None

    def _check(self) -> None:
        for key, kind in TABLES.items():
            items = tuple(getattr(self, key))
            if not all(isinstance(item, kind) for item in items):
                raise ModelError(f"{key} holds something that is not a {kind.__name__.lower()}.")
            object.__setattr__(self, key, items)
        for key, kind in SINGLES.items():
            if not isinstance(getattr(self, key), kind if key == "view" else kind | None):
                raise ModelError(f"{key} is not a {kind.__name__}.")
        if len(self.loads) + len(self.supports) > MOST_LOADS:
            raise ModelError(f"there are over {MOST_LOADS:,} loads and supports. Merge some.")

        names: set[str] = set()
        stones, known = 0, available(self.materials)
        for index, part in enumerate(self.parts):
            if part.name in names:
                message = f'name "{part.name}" is taken by another part. Give each its own.'
                raise ModelError(message, ("part", index, "name"))
            names.add(part.name)
            material = getattr(part, "material", None)
            if material is not None and spelling(material) not in known:
                hint = suggestion(material, [each.name for each in known.values()])
                message = f'material is "{material}", which is not known. {hint}'
                raise ModelError(message, ("part", index, "material"))
            stones += part._stone_count()
            if stones > MOST_STONES:
                message = (
                    f"this brings the model to {stones:,} stones. Use at most {MOST_STONES:,}."
                )
                raise ModelError(message, ("part", index))
        named: set[str] = set()
        for index, load in enumerate(self.loads):
            if load.name in names | named:
                message = f'name "{load.name}" is taken. Give each part and load its own.'
                raise ModelError(message, ("load", index, "name"))
            named.update(filter(None, [load.name]))
            on = getattr(load, "on", None)
            if on is not None and on not in names:
                hint = suggestion(on, sorted(names) or ["none"])
                message = f'on is "{on}", which names no part. {hint}'
                raise ModelError(message, ("load", index, "on"))

        self._check_no_joints()
        self._check_combinations()

    def _check_no_joints(self) -> None:
        for index, no_joint in enumerate(self.no_joints):
            masonry = [part.name for part in self.parts if isinstance(part, Masonry)]
            for name in (each for each in no_joint.between if each not in masonry):
                hint = suggestion(name, masonry or ["none"])
                message = f'between has "{name}", which names no part of masonry. {hint}'
                raise ModelError(message, ("no_joint", index, "between"))

    def _check_combinations(self) -> None:
        if len(self.combinations) > MOST_COMBINATIONS:
            raise ModelError(f"there are over {MOST_COMBINATIONS} combinations. Remove some.")
        names: set[str] = set()
        for index, combination in enumerate(self.combinations):
            if combination.name in names:
                message = f'name "{combination.name}" is taken. Give each combination its own.'
                raise ModelError(message, ("combination", index, "name"))
            names.add(combination.name)
            known = {spelling(case): case for case in (*CASES, *self._own_cases)}
            for case in combination.factors:
                if spelling(case) not in known:
                    hint = suggestion(case, known.values())
                    message = f'factors has "{case}", which is the case of no load. {hint}'
                    raise ModelError(message, ("combination", index, "factors"))

    @lazy
    def _own_cases(self) -> tuple[str, ...]:
        """Those of its loads, each in one spelling."""
        return tuple({spelling(load.case): load.case for load in self.loads}.values())

    @property
    def _cases(self) -> tuple[str, ...]:
        """Those that have a load in them."""
        seasonal = (*((ROOF, *SNOWS) if self._roofed else ()), *(WINDS if self._weather else ()))
        return tuple(dict.fromkeys((DEAD, *seasonal, *self._own_cases)))

    @lazy
    def _roofed(self) -> bool:
        return any(isinstance(part, Roofing) and part._is_roof for part in self.parts)

    @lazy
    def _framed(self) -> bool:
        return any(isinstance(part, Framed) for part in self.parts)

    @property
    def _weather(self) -> Weather | None:
        """A roof brings the weather with it."""
        return self.weather or (_USUAL_WEATHER if self._roofed else None)

    @lazy
    def _states(self) -> States:
        if not self.combinations:
            return usual_states(_load_groups(self.loads), self._roofed, self._weather is not None)
        named = tuple(self.combinations)
        return States(tuple(with_roof_off(named)) if ROOF in self._cases else named)

    @property
    def _combinations(self) -> tuple[Combination, ...]:
        """Those in which it must stand."""
        return self._states.combinations

    def _resolved(self) -> tuple[Part, ...]:
        """The parts for the analysis: with their materials' values, and no own lines."""
        known = available(self.materials)
        return tuple(
            _resolved(part, known.get(spelling(getattr(part, "material", None) or "")))
            for part in self.parts
        )


TABLES: dict[str, type[Record]] = {
    "materials": Material,
    "parts": Part,
    "loads": Load,
    "supports": Support,
    "no_joints": NoJoint,
    "combinations": Combination,
    "cracks": Crack,
    "acceptances": Acceptance,
}
# The records of which a model has at most one.
SINGLES: dict[str, type[Record]] = {
    "weather": Weather,
    "underlay": Underlay,
    "survey": Survey,
    "view": View,
    "study": Study,
    "ghost": Ghost,
    "construction": Construction,
    "lesson": Lesson,
}
_USUAL_WEATHER = Weather()


def _load_groups(loads: Sequence[Load]) -> tuple[LoadGroup, ...]:
    """Each live load comes and goes by itself. The loads of any other case act together."""
    by_case: dict[str, list[int]] = {}
    for number, load in enumerate(loads):
        by_case.setdefault(spelling(load.case), []).append(number)
    groups = []
    for numbers in by_case.values():
        case = loads[numbers[-1]].case
        if case == LIVE and len(numbers) > 1:
            groups += [LoadGroup(case, loads[i].name or f"load {i + 1}", 0, i) for i in numbers]
        elif is_wind(case):
            push = sum(loads[number]._sideways for number in numbers)
            groups.append(LoadGroup(case, case, WINDS.get(case, (push > 0) - (push < 0))))
        else:
            groups.append(LoadGroup(case, "the live load" if case == LIVE else case))
    return tuple(groups)


@functools.lru_cache(maxsize=256)
def _resolved(part: Part, material: Material | None) -> Part:
    part = part._bare()
    if material is None or not isinstance(part, Masonry):
        return part
    weight, strength = part.unit_weight or material.unit_weight, part.strength or material.strength
    return part._as_is(unit_weight=weight, strength=strength)
