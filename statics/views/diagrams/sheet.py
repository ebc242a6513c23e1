"""What is shown of any model, even one with no masonry yet."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from statics.analysis.frame_analysis import FrameAnalysis
from statics.base.drawing import (
    USUAL_ROOM,
    Area,
    Box,
    Drawing,
    Label,
    Layer,
    Marks,
    Room,
    Segments,
    box_around,
)
from statics.base.errors import SolverError
from statics.base.geometry import Floats
from statics.base.handles import Handle
from statics.base.lazy import lazy
from statics.base.wording import Wording
from statics.mechanics.combinations import DEAD_LOAD, ROOF, Combination, calm_of, factor_on, in_wind
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.framed import Framed
from statics.parts.part import Masonry, Part
from statics.parts.roles import drawing_of
from statics.results.assessment import Assessment
from statics.results.doubts.doubt import Doubt, still_open
from statics.results.glance import Glance, glances
from statics.results.schedule import Row
from statics.results.verdict import STANDS_IF, Verdict, conditional
from statics.views.diagrams.framework import Framework
from statics.views.diagrams.part_names import other_names


@dataclass(frozen=True)
class Words:
    """The text above the diagrams: the verdict, and remarks on what is drawn."""

    # None when there is no verdict.
    stands: bool | None
    headline: str
    reason: str
    # The joint that governs.
    joint: int | None = None
    thrust: str = ""
    # About the line that is drawn, which may fail where another fits.
    line: str = ""
    line_holds: bool = True
    # Whether `thrust` belongs to an earlier model.
    stale: bool = False
    # Whether it stands only if something that was taken on trust is so.
    doubtful: bool = False
    # Whether it stands, but the doubts that take solving are not known yet.
    provisional: bool = False

    def saying(self, verdict: Verdict) -> "Words":
        """The same words with another verdict."""
        headline, reason, joint = verdict
        doubtful = headline == STANDS_IF
        return replace(self, headline=headline, reason=reason, joint=joint, doubtful=doubtful)


@dataclass(frozen=True, eq=False)
class Judgement:
    """The verdict in full, with every doubt, accepted or not."""

    # Equal to the `verdict_key` of the sheets that it is true of.
    key: object
    assessment: Assessment

    @classmethod
    def of(cls, assessment: Assessment, key: object) -> "Judgement":
        """Solve all that the verdict needs, so that wording it afterwards takes no time."""
        _ = assessment.full_verdict
        judgement = cls(key, assessment)
        _ = judgement.glances
        return judgement

    @lazy
    def glances(self) -> dict[str, Glance]:
        return glances(self.assessment)

    @property
    def verdict(self) -> Verdict:
        return self.assessment.full_verdict

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return self.assessment.all_doubts

    @property
    def notices(self) -> tuple[str, ...]:
        """The warnings that are no doubts."""
        return tuple(self.assessment.notices)


# Rows by part, after the worst of all under None.
Schedule = dict[str | None, list[Row]]


@dataclass(frozen=True, eq=False)
class Details:
    """The figures that are too slow for a drag, and follow when the hand rests."""

    # Equal to the `key` of the sheets that they are true of.
    key: object = None
    focus: str | None = None
    thrust: Wording = str
    region: Floats | None = None
    band: Floats | None = None
    judgement: Judgement | None = None
    # The lines of all combinations, with a break between each.
    envelope: Floats | None = None
    # Makes the rows of checks from figures that are known. It is None until they are.
    checks: Callable[[], Schedule] | None = None


NO_DETAILS = Details()
# The fields of a model that bear on its verdict.
_BEARING = (
    *("parts", "loads", "supports", "no_joints", "friction", "gap", "materials"),
    *("combinations", "acceptances", "cracks", "weather"),
)
GROUND_LINE = Segments("dimension", np.array([[(-500.0, 0.0), (500.0, 0.0)]]))


class Sheet:
    """The section, force diagram and words of a model. This base class is the empty sheet."""

    focus: str | None = None
    has_lines = False
    failure: SolverError | None = None
    key: object = None
    # The assessment over all combinations, and what its verdict depends on.
    assessment: Assessment | None = None
    verdict_key: object = None
    # Whether its parts can be picked and dragged. If not, it may have handles of its own.
    editable = True
    # Whether its verdict has more to wait for.
    waiting = False
    # Whether it is one frame of a drag, and so has no time to look for doubts.
    dragged = False
    combination = DEAD_LOAD
    # Its frames, ribs, ribbed domes and spires, and the one of them that is in focus.
    frameworks: Sequence[Framework] = ()
    framework: Framework | None = None

    def __init__(self, model: Model) -> None:
        self.model = model
        how = "Choose a part from the tools on the left, and drag to draw it."
        if model.underlay or model.survey:
            how = "Choose a tool under Trace, and click along the masonry."
        self.words = Words(None, "An empty sheet.", how)

    @property
    def one_of_several(self) -> bool:
        """Whether the model has any combination other than the one that is shown."""
        return cases_of(self.model).combinations != (self.combination,)

    @property
    def line_holds(self) -> bool:
        """Whether what is drawn holds. It is quick to find, even where the words are not."""
        return self.words.line_holds

    def captioned(self, caption: str) -> str:
        """A caption that names the combination too, if there are several."""
        return f"{caption}: {self.combination.name}" if self.one_of_several else caption

    @property
    def dimensioned(self) -> Part | None:
        """The part whose sizes are drawn."""
        return self.framework.part if self.framework and self.editable else None

    def dimensions(self) -> list[Layer]:
        return drawing_of(part).dimensions() if (part := self.dimensioned) else []

    def part_names(self) -> list[Label]:
        """A label for each part, to add to the section."""
        return other_names(self.model.parts)

    def handles(self) -> list[Handle[Model]]:
        return []

    def settled(self) -> "Sheet":
        """The same sheet, once its verdict has nothing left to wait for."""
        return self

    def come_to_rest(self) -> None:
        """Note that the drag which this sheet is the last frame of has ended."""

    def details(self) -> Iterator[Details | None]:
        """Yield ever fuller details, the quickest first. Each None is a chance to give up."""
        return iter(())

    def all_details(self) -> Details:
        return [NO_DETAILS, *filter(None, self.details())][-1]

    def set_frames(self, frame_analysis: FrameAnalysis, focus: str | None) -> None:
        """Make a framework for each framed part. Only the one in focus may be turned."""
        self.frameworks = []
        for part in frame_analysis.parts:
            view = self.model.view
            if part.name != focus:
                view = replace(view, projection="elevation")
            self.frameworks.append(Framework(frame_analysis, part, self.combination, view))
        self.framework = next((x for x in self.frameworks if x.part.name == focus), None)

    def frame_layers(self) -> list[Layer]:
        return [layer for each in self.frameworks for layer in each.layers(each is self.framework)]

    def about_frame(self) -> tuple[str, bool]:
        """A sentence on the frame in focus, and whether that frame holds."""
        framework = self.framework
        assert framework is not None
        name = f"“{framework.part.name}”"
        where = f"In “{self.combination.name}”, " if self.one_of_several else ""
        if not framework.present:
            return f"{where}{name} is off.", True
        if framework.outcome is None:
            return "", True
        if framework.outcome.fault:
            return f"{where}{name} {framework.outcome.fault()}.", False
        words = framework.frame_analysis.words(framework.part, self.combination)
        return f"{where}{name} {words}.", True

    def judgement(self, details: Details) -> Judgement | None:
        """The judgement among the details, if it is true of this model."""
        found = details.judgement
        return found if found is not None and found.key == self.verdict_key else None

    def words_with(self, details: Details) -> Words:
        """The sheet's words, brought up to date with the details that have arrived."""
        words = self.words
        if words.stands is None:
            return words
        if (judgement := self.judgement(details)) is not None:
            return words.saying(judgement.verdict)
        if words.stands and not words.doubtful and details.judgement is not None:
            # What was a doubt a moment ago counts as one until it is known not to be.
            conditions = [doubt.condition for doubt in still_open(details.judgement.doubts)]
            words = words.saying(conditional(Verdict(words.headline, words.reason), conditions))
        return replace(words, provisional=bool(words.stands), joint=self.words.joint)

    def doubts(self, details: Details = NO_DETAILS) -> tuple[Doubt, ...]:
        """The doubts known so far, accepted or not. In a drag, the last ones stand in."""
        if (judgement := self.judgement(details)) is not None:
            return judgement.doubts
        if self.dragged:
            return details.judgement.doubts if details.judgement else ()
        return () if self.assessment is None or self.failure else self.assessment.quick_doubts

    def warnings(self, details: Details = NO_DETAILS) -> tuple[str, ...]:
        """The findings of the open doubts, without what would settle them, and the notices."""
        findings = (doubt.finding for doubt in still_open(self.doubts(details)))
        if (judgement := self.judgement(details)) is not None:
            return (*findings, *judgement.notices)
        return (*findings, *(self.assessment.notices if self.assessment else ()))

    def aids(self, bottom: float, top: float, roofed: bool = True) -> list[Layer]:
        """The supports, the ties and roofs, the ghost and the mirror's axis."""
        model = self.model
        layers: list[Layer] = []
        if model.supports:
            layers.append(Segments("ground", np.array([each.line for each in model.supports])))
        layers += [
            layer
            for part in model.parts
            if not isinstance(part, Framed | Masonry)
            for layer in drawing_of(part).layers(roofed)
        ]
        if model.survey is not None:
            layers.append(Marks("surveyed", np.array(model.survey.points).reshape(-1, 2)))
        if model.ghost is not None:
            layers += [Area("ghost", np.array(ring)) for ring in model.ghost.outlines if ring]
        if model.view.mirror is not None:
            axis = np.array([(model.view.mirror, bottom), (model.view.mirror, top)])
            layers.append(Segments("axis", axis[None]))
        return layers

    def traced_box(self) -> Box | None:
        """The box round the underlay and the surveyed points, or None if there are none."""
        underlay, survey = self.model.underlay, self.model.survey
        points = [*(underlay.corners if underlay else ()), *(survey.points if survey else ())]
        return box_around(np.array(points)) if len(set(points)) > 1 else None

    def section(self, details: Details = NO_DETAILS) -> Drawing:
        box = self.traced_box() or (-22.0, -1.0, 22.0, 32.0)
        return Drawing((GROUND_LINE, *self.aids(box[1] - 1, box[3] + 2)), box, "m", "Section")

    def forces(self, details: Details = NO_DETAILS, room: Room = USUAL_ROOM) -> Drawing:
        """The force diagram. One that holds several figures lays them out to fill the `room`."""
        return Drawing((), (-100.0, -100.0, 100.0, 100.0), "kN", "Force diagram")


def shown_combination(
    model: Model, worst: Combination | None, last: Sheet | None, roofed: bool = False
) -> Combination:
    """The combination that the view names; or else the worst; or until that is known, the last.

    `roofed` prefers a combination that has the roof on, for a sheet that shows a frame.
    """
    view = model.view
    cases = cases_of(model)
    named = {each.name: each for each in cases.combinations}
    chosen = named.get(view.combination or "")
    calm = calm_of(cases.combinations)
    if view.wind is not None and cases.weather is not None:
        return in_wind(chosen or calm, view.wind)
    before = named.get(last.combination.name) if last else None
    if roofed and before and not factor_on(before, ROOF):
        before = None
    return chosen or worst or before or (calm if roofed else cases.combinations[0])


def same_figures(model: Model, other: Model) -> bool:
    """Whether two models differ in nothing that bears on the verdict or on the loads that act."""
    shown = model.view.wind, model.view.combination
    is_shown_alike = shown == (other.view.wind, other.view.combination)
    return is_shown_alike and all(getattr(model, key) == getattr(other, key) for key in _BEARING)
