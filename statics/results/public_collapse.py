"""How a model falls, and what its cracks say, as users' programs see them."""

from collections.abc import Mapping

from statics.base.lazy import lazy
from statics.results.assessment import Assessment
from statics.results.collapse import CollapseAssessment, Mechanism
from statics.results.cracks import CrackAssessment


class Collapse:
    """Factors at collapse, with the dead loads held. Each is worked out when first asked for.

    One is infinite if nothing of that kind brings the model down. It is None if there is no such
    load, or if the model cannot stand under its own weight. `notes` says which.
    """

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment

    @property
    def _source(self) -> CollapseAssessment:
        return self._assessment.collapse

    @lazy
    def live(self) -> float | None:
        """The factor on the live loads at which the model falls."""
        return self._source.live

    @lazy
    def wind_from_left(self) -> float | None:
        """The factor on the wind from the left at which it falls."""
        return self._source.wind_from_left

    @lazy
    def wind_from_right(self) -> float | None:
        """The factor on the wind from the right at which it falls."""
        return self._source.wind_from_right

    @lazy
    def wind(self) -> float | None:
        """The lesser of the two factors on the wind."""
        return self._source.wind

    @lazy
    def tilt_left(self) -> float | None:
        """The acceleration to the left at which it falls, in g: the tangent of the tilt."""
        return self._source.tilt_left

    @lazy
    def tilt_right(self) -> float | None:
        """The acceleration to the right at which it falls, in g."""
        return self._source.tilt_right

    @lazy
    def notes(self) -> Mapping[str, str]:
        """A sentence or two for each kind of load that the model has, by the names above."""
        return self._source.notes

    @lazy
    def mechanisms(self) -> Mapping[str, Mechanism]:
        """Where it hinges and slides in each collapse, by the names above."""
        return self._source.mechanisms


class CrackResult:
    """What observed cracks say. The line must pass through the edge opposite each crack.

    The stress at that edge is not limited.
    """

    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment

    @property
    def _source(self) -> CrackAssessment:
        cracks = self._assessment.cracks
        assert cracks is not None
        return cracks

    @lazy
    def fit(self) -> bool:
        """Whether any state of equilibrium fits the cracks."""
        return self._source.fit

    @lazy
    def thrust(self) -> Mapping[str, tuple[float, float]]:
        """The least and greatest thrust that fit, in kN: in each cracked arch, or else in all."""
        return self._source.thrust

    @lazy
    def note(self) -> str:
        """The finding, in a sentence."""
        return self._source.note
