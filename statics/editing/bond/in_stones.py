"""Lay it in stones: replaces piers and blocks, and the arches in them, by single stones."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import shapely

from statics.base import units
from statics.base.errors import ModelError
from statics.changes import symmetry
from statics.changes.records import names, with_loads
from statics.editing.bond.arches import lies_in, voussoirs_of
from statics.editing.bond.belongings import Heirs, ground_of, loads_on_stones, no_joints_of_stones
from statics.editing.bond.blocks import blocks_of, labelled
from statics.editing.bond.levels import REAL_BED, SPRINGING, Claim
from statics.editing.bond.stones import Bond
from statics.editing.bond.walls import Wall, laid
from statics.loads.load import action_of
from statics.masonry.assembly import Assembly, Member, assemble
from statics.model.model import MOST_STONES, Model, resolved_parts
from statics.parts.arch import Arch
from statics.parts.block import Block
from statics.parts.part import Masonry, Part
from statics.parts.pier import Pier
from statics.parts.roles import stones_of, stonework
from statics.parts.stonework import Stonework
from statics.results.usual_friction import USUAL_FRICTION

# The height of an ordinary course of ashlar, in m.
_USUAL_COURSE = 0.4
# The usual sizes lay a small model in at least so many courses, and a large one in about so many
# stones at most.
_FEWEST_COURSES, _USUAL_MOST = 6, 1000


class InStones(NamedTuple):
    """A model with some of its parts laid in stones."""

    model: Model
    # How many stones take the place of those parts.
    stones: int
    # What else has changed, or could not be done, in whole sentences.
    remarks: tuple[str, ...]


def walls_among(model: Model, numbers: Iterable[int]) -> list[int]:
    """Those of the numbered parts that are piers or blocks."""
    return [number for number in numbers if isinstance(model.parts[number], Pier | Block)]


def usual_bond(model: Model, numbers: Iterable[int]) -> Bond:
    """Sizes that suit these walls, and are round in the units that are shown."""
    shapes = [stonework(wall).shape for wall in _chosen(model, numbers)]
    height = max(shape.bounds[3] - shape.bounds[1] for shape in shapes)
    coarsest = math.sqrt(sum(shape.area for shape in shapes) / 2 / _USUAL_MOST)
    course = max(min(_USUAL_COURSE, height / _FEWEST_COURSES), coarsest, 2e-3)
    course = float(f"{course / units.size('m'):.1g}") * units.size("m")
    return Bond(course, 2 * course)


def laid_in_stones(model: Model, numbers: Iterable[int], bond: Bond) -> InStones:
    """Lay the piers and blocks among the numbered parts in running bond, with their twins.

    Raises ModelError if there are none, if one has a plan that stones of one depth cannot make,
    or if the model would have too many stones.
    """
    chosen = _chosen(model, numbers)
    for part in chosen:
        _check_plan(part)
    # This spares the work of laying what is far too much.
    estimate = sum(stonework(part).area / bond.course / bond.length for part in chosen)
    if estimate > 1.5 * MOST_STONES:
        raise _too_many(f"about {float(f'{estimate:.2g}'):,.0f}")

    assembly, arches = _assembly_and_arches(model, chosen)
    reach = min(assembly.gaps.reach, bond.course / 3)
    members = [assembly.member(part.name) for part in chosen]
    mass = shapely.union_all([member.work.shape for member in members])
    rings = {
        arch.name: voussoirs_of(_stones_of_arch(arch, assembly), mass, reach, bond.course / 3)
        for arch in arches
    }
    voussoirs = [stone for ring in rings.values() for stone in ring]
    walls = [_wall(model, assembly, member, rings.values()) for member in members]
    results = laid(walls, voussoirs, bond, reach, model.view.mirror)

    shapes = {part.name: labelled(x.stones) for part, x in zip(chosen, results, strict=True)}
    for name, ring in rings.items():
        shapes[name] = {str(place): stone for place, stone in enumerate(ring, start=1)}
    count = sum(map(len, shapes.values()))
    others = (x for x in model.parts if isinstance(x, Masonry) and x.name not in shapes)
    total = count + sum(stones_of(part).stone_count() for part in others)
    if total > MOST_STONES:
        raise _too_many(f"{total:,}")

    taken = set(names(model))
    heirs = {}
    for part in (*chosen, *arches):
        heirs[part.name] = blocks_of(part, shapes[part.name], taken, model.view.mirror)
        taken.update(block.name for block in heirs[part.name])
    changed, of_loads = _with_heirs(model, assembly, heirs, taken)

    remarks = [f"“{arch.name}” lies in the wall, and becomes single voussoirs." for arch in arches]
    if unrelieved := sum(each.unrelieved for each in results):
        lintels = units.counted(unrelieved, "lintel")
        remarks.append(f"There is no room for a relieving arch over {lintels}.")
    if model.friction is None:
        changed = replace(changed, friction=USUAL_FRICTION)
        remarks.append(
            f"The friction is set to the usual {USUAL_FRICTION:g}, since single stones without "
            "friction lock each other."
        )
    return InStones(changed, count, (*remarks, *of_loads))


def _chosen(model: Model, numbers: Iterable[int]) -> list[Masonry]:
    """The walls among the numbered parts, and their twins if the mirror is on."""
    walls = set(walls_among(model, numbers))
    if not walls:
        raise ModelError("Select a pier or a block to lay in stones.")
    if model.view.mirror is not None:
        twins = symmetry.twins(model.parts, model.view.mirror)
        walls |= {twins.get(number, number) for number in walls}
    return [x for i, x in enumerate(model.parts) if i in walls and isinstance(x, Masonry)]


def _check_plan(part: Masonry) -> None:
    if not isinstance(part, Pier):
        return
    if part.plan != "rectangle":
        raise ModelError(
            f"“{part.name}” has the plan “{part.plan}”, but a single stone is a rectangle in plan. "
            "Make its plan a rectangle first."
        )
    if part.proportion is not None:
        raise ModelError(
            f"The depth of “{part.name}” follows its width, but a single stone has one depth. "
            "Give it a depth first."
        )


def _too_many(count: str) -> ModelError:
    return ModelError(
        f"That brings the model to {count} stones, and it may have {MOST_STONES:,}. "
        "Choose larger stones."
    )


def _assembly_and_arches(model: Model, walls: Sequence[Masonry]) -> tuple[Assembly, list[Arch]]:
    """The model's joints and ground as they are now, and the arches that lie in the walls."""

    def assembled(parts: Iterable[Part]) -> Assembly:
        supports = tuple(support.line for support in model.supports)
        return assemble(tuple(parts), supports, model.gap, tuple(model.no_joints))

    def is_in_wall(arch: Arch) -> bool:
        work = stonework(arch)
        return any(lies_in(work, stonework(wall).shape, work.size / 8) for wall in walls)

    arches = [part for part in model.parts if isinstance(part, Arch) and is_in_wall(part)]
    try:
        return assembled(resolved_parts(model)), arches
    except ModelError:
        # An arch that is buried in a wall has no stone of its own until the wall is cut for it.
        buried = {arch.name for arch in arches}
        is_named = any(buried.intersection(each.between) for each in model.no_joints)
        if is_named or any(action_of(x).lies_on(arch) for x in model.loads for arch in arches):
            raise
        return assembled(x for x in resolved_parts(model) if x.name not in buried), arches


def _stones_of_arch(arch: Arch, assembly: Assembly) -> Stonework:
    """An arch's stones as they are drawn, with any springers that were set under its ends."""
    drawn = stonework(arch)
    fitted = (member.work for member in assembly.members if member.part.name == arch.name)
    return max([drawn, *fitted], key=lambda work: len(work.volume))


def _wall(
    model: Model, assembly: Assembly, member: Member, rings: Iterable[Sequence[shapely.Polygon]]
) -> Wall:
    """A part's shape as it is fitted to the others, with the beds that they want in it."""
    part, shape = member.part, member.work.shape
    reach = assembly.gaps.reach
    claims = []
    if isinstance(part, Pier):
        foot = min(y for _, y in part.outline)
        steps = [height for height, _ in part.depths or ()]
        claims += [Claim(REAL_BED, foot + height) for height in (*part.beds, *steps)]
    for crack in model.cracks:
        if shape.dwithin(shapely.Point(crack.at), reach):
            claims.append(Claim(SPRINGING, crack.at[1]))
    others = [x for x in assembly.members if x is not member and x.work.shape.dwithin(shape, reach)]
    for other in others:
        if other.part.spans:
            ends = other.work.cuts[[0, -1], 0].tolist()
            claims += [
                Claim(SPRINGING, y) for x, y in ends if shape.dwithin(shapely.Point(x, y), reach)
            ]
    bearers: list[shapely.Geometry] = [other.work.shape for other in others]
    for ring in rings:
        whole = shapely.union_all(ring)
        if whole.dwithin(shape, reach):
            bearers.append(whole)
            claims += [Claim(SPRINGING, y) for y in whole.bounds[1::2]]
    ground = shapely.MultiLineString(assembly.ends[assembly.grounded].tolist())
    return Wall(shape, claims, shapely.GeometryCollection([*bearers, ground]))


def _with_heirs(
    model: Model, assembly: Assembly, heirs: Heirs, taken: set[str]
) -> tuple[Model, list[str]]:
    """The model with the blocks in place of their parts, and remarks on its loads."""
    parts = [new for part in model.parts for new in heirs.get(part.name, [part])]
    loads, remarks = loads_on_stones(model, assembly, heirs, taken)
    study, steps = model.study, model.construction
    changed = replace(
        with_loads(model, parts, loads),
        supports=(*model.supports, *ground_of(model, assembly, list(heirs))),
        no_joints=no_joints_of_stones(model, assembly, heirs),
        acceptances=[
            x for x in model.acceptances if x.part not in heirs and x.subject not in heirs
        ],
        study=replace(study, part=None) if study and study.part in heirs else study,
        construction=None if steps and steps.part in heirs else steps,
    )
    return changed, remarks
