"""The analysis of a model. Costly figures are worked out when first asked for."""

from collections.abc import Mapping

from statics import verdict
from statics.checks.parts import Check, warning_of, worst_of
from statics.combinations import Combination
from statics.lazy import lazy
from statics.loads.loading import loading_of
from statics.masonry.limits import Limits
from statics.model import Model
from statics.results.collapse import Collapse
from statics.results.cracks import CrackResult
from statics.results.lines import Reaction, reactions_of
from statics.results.parts import PartResult, RoofResult, TieResult
from statics.verdict import Verdict


class Result:
    """What `analyse` returns. Any figure may raise SolverError; none is ever a guess.

    Where there are several combinations, its figures are those of the worst.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self._loading = loading_of(model)
        self._assembly = self._loading.assembly
        self._only: Combination | None = None

    def _under(self, combination: Combination) -> "Result":
        """The result in that combination alone."""
        result = object.__new__(Result)
        result.model, result._only = self.model, combination
        result._loading, result._assembly = self._loading, self._assembly
        return result

    @property
    def _combination(self) -> Combination:
        return self._only or self._loading.worst

    @lazy
    def _limits(self) -> Limits:
        return self._loading.limits(self._combination)

    @property
    def _several(self) -> bool:
        return self._only is None and len(self._loading.combinations) > 1

    @property
    def combination(self) -> str:
        """The name of the combination that the figures belong to."""
        return self._combination.name

    @lazy
    def combinations(self) -> Mapping[str, "Result"]:
        """The result in each of the model's combinations."""
        return {each.name: self._under(each) for each in self._loading.combinations}

    @lazy
    def collapse(self) -> Collapse:
        return Collapse(self._loading)

    @lazy
    def cracks(self) -> CrackResult | None:
        """What the observed cracks say, with the roof on and no weather; None if there are none."""
        if not self.model.cracks:
            return None
        return CrackResult(
            self._loading.limits(self._only or self._loading.calm), self.model.cracks
        )

    @lazy
    def roofs(self) -> Mapping[str, RoofResult]:
        loading = self._loading
        return {roof.name: RoofResult(loading, roof, self._combination) for roof in loading.roofs}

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
        return " ".join(self._verdict[:2])

    @lazy
    def _verdict(self) -> Verdict:
        found = verdict.verdict_of(self._limits)
        return verdict.said_of(found, f"Worst in “{self.combination}”") if self._several else found

    @lazy
    def warnings(self) -> tuple[str, ...]:
        found = [*self._plain_warnings, *self._loading.uplift]
        if self._several:
            each = (result._check_warnings for result in (self, *self.combinations.values()))
            # Once for each part, and of the worst combination that gives it.
            found += dict(reversed([x for warnings in each for x in warnings])).values()
        else:
            found += (warning for _, warning in self._check_warnings)
        return tuple(found)

    @lazy
    def _check_warnings(self) -> list[tuple[tuple[str, str], str]]:
        checks = (check for part in self.parts.values() for check in part.checks if self.stands)
        where = f" That is in “{self.combination}”." * (len(self._loading.combinations) > 1)
        return [
            ((x.part, x.name), text + where * (x.ok is not None))
            for x in checks
            if (text := warning_of(x))
        ]

    @lazy
    def _plain_warnings(self) -> tuple[str, ...]:
        """Those that need nothing solved."""
        of_loads = (load._warning(self._assembly) for load in self.model.loads)
        return (*verdict.warnings(self._assembly), *filter(None, of_loads), *self._loading.misses)


def analyse(model: Model) -> Result:
    """Analyse a model. Raises ModelError if its stones or loads cannot be made."""
    return Result(model)
