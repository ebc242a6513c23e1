"""The model: parts, loads and supports, and how it is shown. It is all that a file holds."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

from statics.base.errors import ModelError
from statics.base.fields import Choice, Date, Number, Switch, Text, spelling, suggestion
from statics.base.record import Record, replace_unchecked
from statics.base.units import SYSTEMS
from statics.loads.load import Load, LoadOnBack
from statics.masonry.no_joint import NoJoint
from statics.mechanics.combinations import CASES, Combination
from statics.mechanics.materials import Material, available
from statics.mechanics.weather import Weather
from statics.model.acceptance import Acceptance
from statics.model.alternative import OF_A_DESIGN, Alternative, Ghost
from statics.model.annotations import Dimension, Note
from statics.model.construction import Construction
from statics.model.crack import Crack
from statics.model.lesson import Lesson
from statics.model.study import Study
from statics.model.underlay import Survey, Underlay
from statics.parts.part import Masonry, Part, without_own_line
from statics.parts.roles import stones_of
from statics.parts.support import Support

MOST_STONES = 5000
MOST_LOADS = 5000
MOST_COMBINATIONS = 200
MOST_ALTERNATIVES = 50
# The wind slider goes this far beyond the full wind.
MOST_WIND = 1.5

LINES = {"safest": "Safest", "least": "Least thrust", "most": "Most thrust", "mine": "Mine"}

PROJECTIONS = "elevation", "plan", "axonometric"

TITLE = Text("Title", "The title is printed on exported drawings.", may_be_empty=True)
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
RIBBON = Switch("Force as width", "Draw the line of thrust as a band, as wide as its force.")
PARALLELOGRAMS = Switch("Parallelograms", "Add the forces wherever a thrust meets a weight.")
NAMES_IN_EXPORTS = Switch("Names in exports", "Name the parts on what is exported or printed.")
ONE_POLYGON = Switch("One polygon", "One closed polygon for the section, not one for each part.")
LEAST_PROFILE = Switch(
    "Least profile", "Show the least outer face that the selected buttress needs."
)
JOINTS = Switch("Joints", "Show every joint and all the ground, as they were found.")
SHOWN = Text("Combination", "The combination of loads that is drawn.", blank="the worst")
WIND = Number(
    "Wind",
    "The share of the wind that is drawn, in place of the combination's. A positive wind blows "
    "from the left.",
    blank="the combination's",
    least=-MOST_WIND,
    most=MOST_WIND,
)
LINE = Choice("Line", "The line of thrust that is drawn.", options=tuple(LINES))
FUNICULAR = Switch("Funicular", "Show the polygon whose sides are parallel to the rays.")
MIDDLE_THIRD = Switch("Middle third", "Show the zone within which a line of thrust opens no joint.")
PROJECTION = Choice(
    "Projection", "The direction from which a space frame is seen.", options=PROJECTIONS
)
TURN = Number("Turn", "The angle by which a view in space is turned.", "°", least=-180, most=180)
TILT = Number("Tilt", "The angle at which the vault view looks down.", "°", least=-30, most=90)
VAULT = Choice(
    "Vault view",
    "Show a vault or a dome in place of the section: its network of thrust, or its slices.",
    options=("off", "network", "slices"),
)
UNITS = Choice("Units", "The units in which figures are shown and typed.", options=tuple(SYSTEMS))
PROJECT = Text("Project", "The project, for the title block.", may_be_empty=True)
AUTHOR = Text("Author", "Who made the calculation, for the title block.", may_be_empty=True)
DATE = Date("Date", "The date, for the title block.", may_be_empty=True)


@dataclass(frozen=True, kw_only=True)
class View(Record):
    """What is drawn, and how it is edited. It makes no difference to the verdict.

    Attributes:
        line: the line of thrust that is drawn: "safest", "least", "most" or "mine".
        funicular: whether to draw the polygon that is parallel to the rays.
        band: whether to draw the band of all lines that fit.
        middle_third: whether to draw the zone within which no joint opens.
        least_profile: whether to draw the least outer face that a selected buttress needs.
        joints: whether to draw every joint and all the ground, as they were found.
        ribbon: whether to draw the line of thrust as a band whose width is the force.
        parallelograms: whether to draw the parallelogram of forces where a thrust meets a weight.
        numbers: whether to number the stones, loads and rays.
        names: whether to name the parts on the drawing in the window.
        names_in_exports: whether to name them on what is exported or printed.
        bar_forces: whether to write each bar's force beside it.
        one_polygon: whether a whole section has one closed polygon, and not one for each part.
        chain: whether to draw the hanging chain that mirrors the arch.
        attach: whether parts follow what they rest on when that is edited.
        mirror: the x of the axis about which edits are mirrored, in m; None for no mirror.
        combination: the name of the combination that is drawn; None for the worst.
        envelope: whether to overlay the lines of all combinations.
        wind: the share of the full wind that is drawn, from -1.5 to 1.5 and positive from the
            left; None for the combination's own.
        projection: how a space frame is seen: "elevation", "plan" or "axonometric".
        turn: the angle by which the axonometric view and the vault view are turned, in degrees.
        vault: "network" or "slices" to show a vault or a dome in place of the section, or "off".
        tilt: the angle at which the vault view looks down, in degrees.
        units: the units for reading and typing: "m", "mm", "kg" or "ft". The model itself is
            always in m and kN.

    Raises:
        ModelError: if a field is of the wrong type or out of range.
    """

    line: Annotated[str, LINE] = "safest"
    funicular: Annotated[bool, FUNICULAR] = True
    band: Annotated[bool, Switch("Band", "Show the band of all lines that fit.")] = False
    middle_third: Annotated[bool, MIDDLE_THIRD] = False
    least_profile: Annotated[bool, LEAST_PROFILE] = True
    joints: Annotated[bool, JOINTS] = False
    ribbon: Annotated[bool, RIBBON] = False
    parallelograms: Annotated[bool, PARALLELOGRAMS] = False
    numbers: Annotated[bool, Switch("Numbers", "Number the stones, loads and rays.")] = False
    names: Annotated[bool, Switch("Names", "Name the parts on the drawing.")] = False
    names_in_exports: Annotated[bool, NAMES_IN_EXPORTS] = True
    bar_forces: Annotated[bool, Switch("Bar forces", "Write each bar's force beside it.")] = False
    one_polygon: Annotated[bool, ONE_POLYGON] = False
    chain: Annotated[bool, Switch("Chain", "Show the hanging chain that mirrors the arch.")] = False
    attach: Annotated[bool, Switch("Attach", "Parts follow what they rest on.")] = True
    mirror: Annotated[float | None, MIRROR] = None
    combination: Annotated[str | None, SHOWN] = None
    envelope: Annotated[bool, Switch("Envelope", "Overlay the lines of all combinations.")] = False
    wind: Annotated[float | None, WIND] = None
    projection: Annotated[str, PROJECTION] = "elevation"
    turn: Annotated[float, TURN] = 20.0
    vault: Annotated[str, VAULT] = "off"
    tilt: Annotated[float, TILT] = 24.0
    units: Annotated[str, UNITS] = "m"


@dataclass(frozen=True, kw_only=True)
class Model(Record):
    """A section to analyse, in m, kN and MPa. Change one with `dataclasses.replace`.

    x is to the right and y is up. Each sequence is stored as a tuple.

    Attributes:
        title: what is printed on exported drawings.
        project, author, date: what their title block says.
        friction: the coefficient of friction in every joint; None if joints never slide.
        gap: how far apart two faces may be and still make a joint, in m; None to choose it by
            the size of the stones.
        parts: the arches, piers, roofs and other parts, each with a name of its own.
        loads: the loads other than the parts' own weight and the weather.
        supports: lines of fixed ground.
        no_joints: joints that are left out, though their faces meet.
        materials: materials that add to the handbook's, or replace those of the same name.
        combinations: the combinations in which it must stand. With none, it is checked in each
            state that its loads can be in.
        acceptances: the doubts that the user has accepted.
        cracks: the cracks that were seen on the building.
        notes, dimensions: what the user has written and measured on the drawing.
        alternatives: the designs that the file keeps, of which this model is the one in use.
        weather: the snow and the wind. With None, a model has the usual ones if it has a roof.
        underlay: the picture or drawing that it is traced from.
        survey: the points that were measured on the building.
        study: the study of collapse that is shown.
        view: what is drawn, and how it is edited.
        ghost: an earlier design to compare with.
        construction: the step of the graphic construction that is shown.
        lesson: a text and goals for a student.

    Raises:
        ModelError: if a field is of the wrong type or out of range, a name is used twice or
            refers to nothing, or there are too many stones, loads or combinations.
    """

    title: Annotated[str, TITLE] = ""
    project: Annotated[str, PROJECT] = ""
    author: Annotated[str, AUTHOR] = ""
    date: Annotated[str, DATE] = ""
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
    notes: Sequence[Note] = ()
    dimensions: Sequence[Dimension] = ()
    alternatives: Sequence[Alternative] = ()
    weather: Weather | None = None
    underlay: Underlay | None = None
    survey: Survey | None = None
    study: Study | None = None
    view: View = field(default_factory=View)
    ghost: Ghost | None = None
    construction: Construction | None = None
    lesson: Lesson | None = None

    def _check(self) -> None:
        self._check_types()
        if len(self.loads) + len(self.supports) > MOST_LOADS:
            raise ModelError(f"there are over {MOST_LOADS:,} loads and supports. Merge some.")
        self._check_parts()
        self._check_loads()
        self._check_no_joints()
        self._check_combinations()
        if self.alternatives:
            _check_alternatives(tuple(self.alternatives), tuple(self.materials))

    def _check_types(self) -> None:
        """Refuse records of the wrong kind, and store each sequence as a tuple."""
        for key, kind in TABLES.items():
            items = tuple(getattr(self, key))
            if not all(isinstance(item, kind) for item in items):
                raise ModelError(f"{key} holds something that is not a {kind.__name__.lower()}.")
            object.__setattr__(self, key, items)
        for key, kind in SINGLES.items():
            allowed = kind if key == "view" else kind | None
            if not isinstance(getattr(self, key), allowed):
                raise ModelError(f"{key} is not a {kind.__name__}.")

    def _check_parts(self) -> None:
        names: set[str] = set()
        known = available(self.materials)
        stones = 0
        for index, part in enumerate(self.parts):
            if part.name in names:
                message = f'name "{part.name}" is taken by another part. Give each its own.'
                raise ModelError(message, ("part", index, "name"))
            names.add(part.name)
            material = _material_name(part)
            if material is not None and spelling(material) not in known:
                hint = suggestion(material, [each.name for each in known.values()])
                message = f'material is "{material}", which is not known. {hint}'
                raise ModelError(message, ("part", index, "material"))
            if isinstance(part, Masonry):
                stones += stones_of(part).stone_count()
            if stones > MOST_STONES:
                message = (
                    f"this brings the model to {stones:,} stones. Use at most {MOST_STONES:,}."
                )
                raise ModelError(message, ("part", index))

    def _check_loads(self) -> None:
        part_names = {part.name for part in self.parts}
        taken = set(part_names)
        for index, load in enumerate(self.loads):
            if load.name in taken:
                message = f'name "{load.name}" is taken. Give each part and load its own.'
                raise ModelError(message, ("load", index, "name"))
            if load.name:
                taken.add(load.name)
            on = load.on if isinstance(load, LoadOnBack) else None
            if on is not None and on not in part_names:
                hint = suggestion(on, sorted(part_names) or ["none"])
                message = f'on is "{on}", which names no part. {hint}'
                raise ModelError(message, ("load", index, "on"))

    def _check_no_joints(self) -> None:
        for index, no_joint in enumerate(self.no_joints):
            masonry = [part.name for part in self.parts if isinstance(part, Masonry)]
            for name in no_joint.between:
                if name in masonry:
                    continue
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
            known = {spelling(case): case for case in (*CASES, *(load.case for load in self.loads))}
            for case in combination.factors:
                if spelling(case) not in known:
                    hint = suggestion(case, known.values())
                    message = f'factors has "{case}", which is the case of no load. {hint}'
                    raise ModelError(message, ("combination", index, "factors"))


@functools.lru_cache(maxsize=4)
def _check_alternatives(
    alternatives: tuple[Alternative, ...], materials: tuple[Material, ...]
) -> None:
    """Refuse designs that could not be taken into use."""
    if len(alternatives) > MOST_ALTERNATIVES:
        raise ModelError(f"there are over {MOST_ALTERNATIVES} alternatives. Remove some.")
    for index, each in enumerate(alternatives):
        earlier = alternatives[:index]
        if any(other.name == each.name for other in earlier):
            message = f'name "{each.name}" is taken. Give each alternative its own.'
            raise ModelError(message, ("alternative", index, "name"))
        if each.in_use and any(other.in_use for other in earlier):
            raise ModelError("only one can be in use.", ("alternative", index, "in_use"))
        try:
            Model(materials=materials, **{table: getattr(each, table) for table in OF_A_DESIGN})
        except ModelError as error:
            raise ModelError(f"in “{each.name}”, {error}", ("alternative", index)) from None


# The records of which a model may have many, by the name of its field.
TABLES: dict[str, type[Record]] = {
    "materials": Material,
    **OF_A_DESIGN,
    "alternatives": Alternative,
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


def resolved_parts(model: Model) -> tuple[Part, ...]:
    """The parts as the analysis takes them: with their materials' values, and no own lines."""
    known = available(model.materials)
    return tuple(
        _resolved(part, known.get(spelling(_material_name(part) or ""))) for part in model.parts
    )


def _material_name(part: Part) -> str | None:
    return part.material if isinstance(part, Masonry) else None


@functools.lru_cache(maxsize=256)
def _resolved(part: Part, material: Material | None) -> Part:
    if not isinstance(part, Masonry):
        return part
    resolved = _with_material(part, material)
    if resolved is not part:
        stones_of(resolved).take_shape(_shape_with_material(stones_of(part).at_origin[0], material))
    return resolved


def _with_material(part: Masonry, material: Material | None) -> Masonry:
    part = without_own_line(part)
    if material is None:
        return part
    weight = part.unit_weight or material.unit_weight
    strength = part.strength or material.strength
    return replace_unchecked(part, unit_weight=weight, strength=strength)


# A part that only moves keeps its shape, which is then resolved only once.
_shape_with_material = functools.lru_cache(maxsize=256)(_with_material)
