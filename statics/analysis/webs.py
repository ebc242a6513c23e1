"""The webs of a model's vaults and domes under each combination, and the thrust that they allow."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from statics.analysis.riders import Riders, riders_on
from statics.base.geometry import as_point, cross
from statics.base.handles import rounded_up
from statics.base.lazy import lazy
from statics.loads.load import Load, action_of
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Forces
from statics.masonry.thrust_range import ThrustRange
from statics.mechanics.combinations import DEAD, Combination, factor_on, factor_on_load
from statics.mechanics.vaults.loading import Patch
from statics.mechanics.vaults.web import Iron, Web
from statics.parts.part import Masonry
from statics.parts.roles import stones_of


@dataclass(frozen=True)
class WebCase:
    """A vault or a dome at the origin, with its loads. Equal ones share what is worked out."""

    part: Masonry
    factor: float
    push: float
    patches: tuple[Patch, ...]
    irons: tuple[Iron, ...]
    _made: list[Web] = field(default_factory=list, init=False, compare=False)

    def web_of(self, part: Masonry) -> Web:
        """The web of this part, or of another like it, under the same loads."""
        bare = stones_of(part).web()
        assert bare is not None
        loading = replace(bare.loading, factor=self.factor, push=self.push, patches=self.patches)
        return Web(bare.shell, loading, self.irons)

    @property
    def web(self) -> Web:
        if not self._made:
            self._made.append(self.web_of(self.part))
        return self._made[0]

    @property
    def is_solved(self) -> bool:
        """Whether its thrusts are known. Asking makes no web, so a drag can ask in each frame."""
        return bool(self._made) and self.web.is_solved

    @lazy
    def thickness_needed(self) -> float | None:
        """A thickness with which a network fits, on the same soffit; None if none is found."""
        thickness = self.web.shell.thickness
        network = self.web.safest
        for _ in range(6):
            if network is None or thickness * network.need > self.web.shell.size / 2:
                break
            thickness = rounded_up(thickness * network.need, 2)
            thicker = self.web_of(stones_of(self.part).with_web(thickness))
            if thicker.fits:
                return thickness
            network = thicker.safest
        return None


@functools.lru_cache(maxsize=48)
def _shared(case: WebCase) -> WebCase:
    return case


class Webs:
    """The vaults and domes of one assembly. `loads` has each listed load's place and forces."""

    def __init__(self, assembly: Assembly, loads: Sequence[tuple[int, Load, Forces]]) -> None:
        self._assembly = assembly
        self._loads = loads
        self.members = [member for member in assembly.members if stones_of(member.part).has_web]
        # Those whose stones in the section are not their true ones.
        self._idealised = [each for each in self.members if stones_of(each.part).is_idealised]
        self._cases: dict[tuple[int, Combination], WebCase] = {}
        self._riders: dict[int, Riders] = {}

    def case(self, member: Member, combination: Combination) -> WebCase:
        key = member.number, combination
        if key not in self._cases:
            self._cases[key] = _shared(self._case(member, combination))
        return self._cases[key]

    def _acting(
        self, member: Member, combination: Combination
    ) -> Iterator[tuple[int, Load, Forces]]:
        """Each load on a part, after its place, with its factored forces on that part alone."""
        for number, load, forces in self._loads:
            own = member.holds(forces.stone)
            if own.any() and (factor := factor_on_load(combination, load.case, number)):
                yield (
                    number,
                    load,
                    Forces(forces.stone[own], forces.at[own], forces.force[own] * factor),
                )

    def loads_on(
        self, member: Member, combination: Combination
    ) -> list[tuple[int, float, list[Patch]]]:
        """Each load on a web: its place, its push as a share of the weight, its patches."""
        found = []
        for number, load, forces in self._acting(member, combination):
            share, patches = action_of(load).on_web(forces, member)
            if share or patches:
                found.append(
                    (number, share * factor_on_load(combination, load.case, number), patches)
                )
        return found

    def riders(self, member: Member) -> Riders:
        if member.number not in self._riders:
            self._riders[member.number] = riders_on(self._assembly, member)
        return self._riders[member.number]

    def _patches_of(
        self, group: list[Member], web: Member, combination: Combination
    ) -> list[Patch]:
        """The weight of parts that stand on a web, and their loads, over the lowest one's foot."""
        assembly = self._assembly
        weights = Forces.self_weight(assembly).times(factor_on(combination, DEAD))
        listed = [own for each in group for _, _, own in self._acting(each, combination)]
        forces = Forces.joined([weights, *listed])
        is_own = np.any([each.holds(forces.stone) for each in group], axis=0)
        at, force = forces.at[is_own], forces.force[is_own]
        foot = min(group, key=lambda each: each.work.box[0, 1]).work
        (left, level), (right, _) = foot.box.tolist()
        total = force.sum(axis=0)
        # Their resultant crosses the foot here.
        x = float(cross(at - (0.0, level), force).sum() / min(total[1], -1e-12))
        x = min(max(x, left), right)
        spread = stones_of(web.part).web()
        assert spread is not None
        sizes = min(x - left, right - x), float(foot.faces.breadth.max()) / 2
        half_size = as_point(np.add(sizes, spread.shell.thickness).round(9))
        x = round(x - stones_of(web.part).web_origin()[0], 9)
        return [Patch((x, 0.0), as_point(total.round(9)), half_size)]

    def names_under(self, load: int | None) -> list[str]:
        """The names of the webs that the load with this place acts on."""
        stones = [forces.stone for number, _, forces in self._loads if number == load]
        return [x.part.name for x in self.members if any(x.holds(each).any() for each in stones)]

    def _case(self, member: Member, combination: Combination) -> WebCase:
        dead = factor_on(combination, DEAD)
        loads = self.loads_on(member, combination)
        push = sum(share for _, share, _ in loads) / dead
        patches = [patch for _, _, own in loads for patch in own]
        for group in self.riders(member).borne:
            patches += self._patches_of(group, member, combination)
        stones = stones_of(member.part)
        springing = stones.web_origin()[1]
        irons = [
            Iron(round(float(link.bar.line[:, 1].mean()) - springing, 9), link.bar.capacity)
            for link in self._assembly.links
            if link.bar.pulls and member.work.lune and member.holds(np.array(link.stones)).all()
            # A hoop is level. A rod that slopes is left to the section.
            if np.ptp(link.bar.line[:, 1]) <= member.work.size
        ]
        return WebCase(stones.web_part(), dead, push, tuple(patches), tuple(irons))

    def are_solved(self, combinations: Sequence[Combination]) -> bool:
        """Whether `ranges` has nothing left to work out, for any of these."""
        cases = (self.case(member, each) for each in combinations for member in self._idealised)
        return all(case.is_solved for case in cases)

    def solve(self, combinations: Sequence[Combination]) -> Iterator[None]:
        """Work out what `ranges` needs, yielding so that the caller can give up."""
        for combination in combinations:
            for member in self._idealised:
                yield from self.case(member, combination).web.solve()

    def ranges(self, combination: Combination) -> tuple[ThrustRange, ...]:
        """The thrust that each idealised vault's networks can give."""
        for _ in self.solve([combination]):
            pass
        return self.guessed(combination, ())

    def guessed(
        self, combination: Combination, last: Sequence[ThrustRange]
    ) -> tuple[ThrustRange, ...]:
        """The ranges that are known, and for the others a guess from a similar model's."""
        by_name = {each.name: each for each in last}
        found = []
        for member in self._idealised:
            case = self.case(member, combination)
            allowed = None
            if case.is_solved:
                allowed = case.web.allowed_thrust
            elif (known := by_name.get(member.part.name)) is not None:
                times = self._scale(member) / known.scale
                allowed = known.least * times, known.most * times
            if allowed is not None:
                name = member.part.name
                found.append(ThrustRange(name, member.number, *allowed, self._scale(member)))
        return tuple(found)

    def _scale(self, member: Member) -> float:
        """A force to which a vault's thrust is roughly in proportion."""
        width, height = np.ptp(member.work.box, axis=0).tolist()
        return float(self._assembly.weight[member.stones].sum() * width / height)
