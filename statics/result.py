"""The analysis of a model. Costly figures are worked out when first asked for."""

import functools
from collections.abc import Mapping

from statics import verdict
from statics.checks.parts import Check, warning_of, worst_of
from statics.errors import placed
from statics.lazy import lazy
from statics.loads.load import Load
from statics.masonry.assembly import assemble
from statics.masonry.equilibrium import Equilibrium, Forces
from statics.masonry.limits import Limits
from statics.model import Model
from statics.parts.part import Part
from statics.results.lines import Reaction, reactions_of
from statics.results.parts import PartResult, TieResult
from statics.support import Support


class Result:
    """What `analyse` returns. Any figure may raise SolverError; none is ever a guess."""

    def __init__(self, model: Model) -> None:
        self.model = model
        # The user's own line changes no limit, so dragging it finds them already worked out.
        parts = model._resolved()
        self._limits = _limits_of(parts, tuple(model.loads), tuple(model.supports), model.friction)
        self._assembly = self._limits.equilibrium.assembly

    @property
    def stands(self) -> bool:
        return self._limits.stands

    @property
    def safety_factor(self) -> float:
        """Geometric. Infinite when unlimited, and 0 when no thickness of joint would do."""
        return self._limits.safety_factor

    @property
    def weight(self) -> float:
        return float(self._assembly.weight.sum())

    @property
    def friction_needed(self) -> float:
        """The least friction with which some line fits; infinite if none fits."""
        return self._limits.friction_needed

    @lazy
    def parts(self) -> Mapping[str, PartResult]:
        """The parts of masonry."""
        named = {part.name: part for part in self.model.parts}
        return {
            member.part.name: PartResult(self._limits, member, named[member.part.name])
            for member in self._assembly.members
        }

    @lazy
    def ties(self) -> Mapping[str, TieResult]:
        """The ties and hoops that have masonry at both ends."""
        links = enumerate(self._assembly.links)
        return {link.part.name: TieResult(self._limits, i) for i, link in links if link.bar.pulls}

    @property
    def volume(self) -> float:
        return sum(float(member.work.volume.sum()) for member in self._assembly.members)

    @lazy
    def checks(self) -> tuple[Check, ...]:
        """For each kind of check, the worst in any part."""
        return worst_of([check for part in self.parts.values() for check in part.checks])

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        return reactions_of(self._limits.best)

    @lazy
    def verdict(self) -> str:
        return " ".join(verdict.verdict_of(self._limits)[:2])

    @lazy
    def warnings(self) -> tuple[str, ...]:
        of_checks = (warning_of(check) for part in self.parts.values() for check in part.checks)
        return (*self._plain_warnings, *filter(None, of_checks if self.stands else ()))

    @lazy
    def _plain_warnings(self) -> tuple[str, ...]:
        """Those that need nothing solved."""
        of_loads = (load._warning(self._assembly) for load in self.model.loads)
        return (*verdict.warnings(self._assembly), *filter(None, of_loads))


@functools.lru_cache(maxsize=2)
def _limits_of(
    parts: tuple[Part, ...],
    loads: tuple[Load, ...],
    supports: tuple[Support, ...],
    friction: float | None,
) -> Limits:
    assembly = assemble(parts, tuple(support.line for support in supports))
    forces = [Forces.self_weight(assembly)]
    for index, load in enumerate(loads):
        with placed("load", index):
            forces.append(load._forces(assembly))
    return Limits(Equilibrium.of(assembly, Forces.joined(forces)), friction)


def analyse(model: Model) -> Result:
    """Analyse a model. Raises ModelError if its stones or loads cannot be made."""
    return Result(model)
