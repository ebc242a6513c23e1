"""The results of single parts, as users' programs see them.

Each finds its working state by name, so that a pickle need hold none of that.
"""

from collections.abc import Iterable, Mapping
from dataclasses import fields

from statics.base.geometry import Point
from statics.base.lazy import lazy
from statics.loads.wind import Exposure
from statics.results.assessment import Assessment
from statics.results.checks.parts import Check
from statics.results.frames import FrameAssessment
from statics.results.lines import Joint, Line, Reaction
from statics.results.parts import PartAssessment, RoofAssessment, TieAssessment
from statics.results.webs import SupportForce, WebAssessment


def plain_checks(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The checks without what the window needs to point at them."""
    keys = [each.name for each in fields(Check)]
    return tuple(Check(**{key: getattr(check, key) for key in keys}) for check in checks)


class PartResult:
    """The figures of one part of masonry, in m, kN and MPa."""

    def __init__(self, assessment: Assessment, name: str) -> None:
        self._assessment = assessment
        self._name = name

    @property
    def _source(self) -> PartAssessment:
        return self._assessment.parts[self._name]

    @lazy
    def weight(self) -> float:
        """The weight of its stones, in kN."""
        return self._source.weight

    @lazy
    def safety_factor(self) -> float | None:
        """The best geometric factor that this part can have while the rest merely stands.

        It is the least over all the model's combinations, and None if any of them falls.
        """
        return self._source.safety_factor

    @lazy
    def thrust_min(self) -> float | None:
        """The least horizontal thrust, in kN. None unless it spans and the model stands."""
        return self._source.thrust_min

    @lazy
    def thrust_max(self) -> float | None:
        """The greatest horizontal thrust, in kN. Infinite if only crushing would limit it."""
        return self._source.thrust_max

    @lazy
    def safest(self) -> Line:
        """The safest line of thrust or, if none holds, the least bad."""
        return self._source.safest

    @lazy
    def least(self) -> Line | None:
        """The line of least thrust, if there is one."""
        return self._source.least

    @lazy
    def most(self) -> Line | None:
        """The line of greatest thrust, if there is one."""
        return self._source.most

    @lazy
    def mine(self) -> Line | None:
        """The line through the part's `through` points, if it has them and one exists."""
        return self._source.mine

    @lazy
    def joints(self) -> tuple[Joint, ...]:
        """The joints of the safest line."""
        return self._source.joints

    @lazy
    def checks(self) -> tuple[Check, ...]:
        """The part's checks, in the safest state of the whole model."""
        return plain_checks(self._source.checks)

    @lazy
    def wind(self) -> tuple[Exposure, ...]:
        """How broad its sides are to the wind that blows on them, with any roof on."""
        return self._source.wind

    @lazy
    def figures(self) -> Mapping[str, float]:
        """The figures that only a vault or a dome has, in kN. The manual lists them."""
        return self._source.figures

    @lazy
    def notes(self) -> Mapping[str, str]:
        """Remarks on the "passive" and "active" lines, such as whether a flyer lifts its wall."""
        return self._source.notes

    @lazy
    def web(self) -> "WebResult | None":
        """A vault or a dome in three dimensions; None for other parts, and for a quick vault."""
        return None if self._source.web is None else WebResult(self._assessment, self._name)


class WebResult:
    """A vault or a dome as a network of thrust in three dimensions, on fixed supports.

    Its thrusts and supports are in the result's combination. The rest is of the worst for the web.
    """

    def __init__(self, assessment: Assessment, name: str) -> None:
        self._assessment = assessment
        self._name = name

    @property
    def _source(self) -> WebAssessment:
        web = self._assessment.parts[self._name].web
        assert web is not None
        return web

    @lazy
    def fits(self) -> bool:
        """Whether a network was found within the masonry. That none was proves nothing."""
        return self._source.fits

    @lazy
    def least_thickness(self) -> float | None:
        """In m at the crown, about the same middle surface and with the same weights.

        It is None if no network can carry the loads, however thick the web.
        """
        return self._source.least_thickness

    @lazy
    def safety_factor(self) -> float:
        """The thickness over the least thickness; 0 if there is no network."""
        return self._source.safety_factor

    @lazy
    def thrust_min(self) -> float | None:
        """The least thrust in kN: on one side, or all round a dome.

        It is None unless a network fits.
        """
        return self._source.thrust_min

    @lazy
    def thrust_max(self) -> float | None:
        """The greatest thrust in kN. Infinite if only crushing would limit it."""
        return self._source.thrust_max

    @lazy
    def supports(self) -> Mapping[str, SupportForce]:
        """The forces at the least thrust, on a support in a "row", at its "end" and at a "corner".

        A barrel vault has only a "wall", a cloister vault an "end wall" too, and a dome none.
        """
        return self._source.supports


class TieResult:
    """The figures of a tie rod, or of a hoop."""

    def __init__(self, assessment: Assessment, name: str) -> None:
        self._assessment = assessment
        self._name = name

    @property
    def _source(self) -> TieAssessment:
        return self._assessment.ties[self._name]

    @lazy
    def force(self) -> float:
        """The pull in the safest state, in kN."""
        return self._source.force

    @lazy
    def force_min(self) -> float | None:
        """The least pull with which the model stands, in kN; None if it does not stand."""
        return self._source.force_min

    @lazy
    def iron_area(self) -> float:
        """The section of iron that `force` needs, in cm²."""
        return self._source.iron_area


class RoofResult:
    """The forces in kN that a roof hands to the masonry: at its left bearing, then its right."""

    def __init__(self, assessment: Assessment, name: str) -> None:
        self._assessment = assessment
        self._name = name

    @property
    def _source(self) -> RoofAssessment:
        return self._assessment.roofs[self._name]

    @lazy
    def weight(self) -> float:
        """The weight of the roof, in kN."""
        return self._source.weight

    @lazy
    def bearings(self) -> tuple[Point, ...]:
        """The two forces in the result's combination."""
        return self._source.bearings

    @lazy
    def cases(self) -> Mapping[str, tuple[Point, ...]]:
        """The two forces from its weight and from each snow and wind, by case."""
        return self._source.cases


class FrameResult:
    """The figures of a frame, a rib, a ribbed dome or a spire, in kN and m.

    Forces are in the result's combination or, if the roof is off in that, in its hardest.
    """

    def __init__(self, assessment: Assessment, name: str) -> None:
        self._assessment = assessment
        self._name = name

    @property
    def _source(self) -> FrameAssessment:
        return self._assessment.frames[self._name]

    @lazy
    def mechanisms(self) -> int:
        """The number of independent ways in which it can move with no bar changing length."""
        return self._source.mechanisms

    @lazy
    def redundants(self) -> int:
        """The number of bars and supports beyond those that equilibrium needs."""
        return self._source.redundants

    @lazy
    def bars(self) -> Mapping[str, float | None]:
        """The force in each bar, tension positive. Each is None if the frame gives way."""
        return self._source.bars

    @lazy
    def reactions(self) -> tuple[Reaction, ...]:
        """The forces that its supports exert on it."""
        return self._source.reactions

    @lazy
    def figures(self) -> Mapping[str, float]:
        """The figures that only its kind has, over all combinations."""
        return self._source.figures

    @lazy
    def table(self) -> tuple[tuple[str | float | None, ...], ...]:
        """A row of headings, and then the least and greatest force of each member."""
        return self._source.table
