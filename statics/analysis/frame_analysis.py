"""A model's frames, ribs, ribbed domes and spires under each combination of its loads."""

import functools
import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import shapely

from statics.base import units
from statics.base.errors import ModelError, SolverError
from statics.base.geometry import Floats
from statics.base.wording import Wording, phrase
from statics.loads.load import Load
from statics.loads.point import PointLoad
from statics.mechanics.combinations import (
    ROOF,
    SNOWS,
    WINDS,
    Combination,
    factor_on,
    factor_on_load,
)
from statics.mechanics.weather import Weather
from statics.model.load_cases import cases_of
from statics.model.model import Model, resolved_parts
from statics.parts.framed import Findings, Framed, Outcome, framed_of
from statics.parts.part import Masonry, Part
from statics.parts.roles import stonework
from statics.parts.roofing import roofing_of


class FrameAnalysis:
    """The loads on the nodes of each framed part, and the forces that they cause.

    Threads share it in the same way as a `MasonryAnalysis`.
    """

    def __init__(
        self,
        parts: tuple[Part, ...],
        loads: tuple[Load, ...],
        weather: Weather | None,
        combinations: tuple[Combination, ...],
    ) -> None:
        self.parts = [part for part in parts if isinstance(part, Framed)]
        self.weather = weather or Weather()
        self.combinations = combinations
        self._masonry = [part for part in parts if isinstance(part, Masonry)]
        # The point loads that act on nodes, by their place among the loads: (part, node, load).
        self.taken: dict[int, tuple[Framed, int, PointLoad]] = {}
        for index, load in enumerate(loads):
            if isinstance(load, PointLoad) and (found := self._node_under(load, index)):
                self.taken[index] = *found, load
            elif self.parts and not self._masonry:
                raise ModelError(
                    "this load needs masonry. A frame takes point loads.", ("load", index)
                )
        self._outcomes: dict[tuple[str, Combination], Outcome] = {}
        self._roof_loads = functools.cache(
            lambda name, case: framed_of(self.part(name)).node_loads(case, self.weather)
        )
        # Whether all that is too slow for a drag has been solved.
        self.settled = not any(part.slow for part in self.parts)

    def part(self, name: str) -> Framed:
        return next(part for part in self.parts if part.name == name)

    def _node_under(self, load: PointLoad, index: int) -> tuple[Framed, int] | None:
        """The part and the node nearest to a load; None if masonry is nearer."""
        best: tuple[float, Framed, int] | None = None
        for part in self.parts:
            if framed_of(part).nodes.shape[1] == len(load.at):
                apart = np.linalg.norm(framed_of(part).nodes - load.at, axis=1)
                if best is None or apart.min() < best[0]:
                    best = float(apart.min()), part, int(apart.argmin())
        if best is None and (len(load.at) == 3 or (self.parts and not self._masonry)):
            raise ModelError(
                f"at has {len(load.at)} numbers, and no frame has so many dimensions.",
                ("load", index, "at"),
            )
        if best is None:
            return None
        distance, part, node = best
        return (part, node) if distance <= self._distance_to_masonry(load.at) + 1e-6 else None

    def _distance_to_masonry(self, at: tuple[float, ...]) -> float:
        if len(at) != 2:  # masonry lies in the plane, and takes no load in space
            return math.inf
        distances = (stonework(part).shape.distance(shapely.Point(at)) for part in self._masonry)
        return min(distances, default=math.inf)

    def point_loads(self, part: Framed) -> Iterator[tuple[str, int, Floats]]:
        """For each point load on a part: its case, its number, and its force at every node."""
        for number, (bearer, node, load) in self.taken.items():
            if bearer.name == part.name:
                loads = np.zeros(framed_of(part).nodes.shape)
                loads[node] = load.force
                yield load.case, number, loads

    def loads(self, part: Framed, combination: Combination) -> Floats:
        """The sum of factor × load at each of a part's nodes, in kN."""
        total = np.zeros(framed_of(part).nodes.shape)
        if roofing_of(part).is_roof:
            for case in (ROOF, *SNOWS, *WINDS):
                if factor := factor_on(combination, case):
                    total += factor * self._roof_loads(part.name, case)
        for case, number, loads in self.point_loads(part):
            total += factor_on_load(combination, case, number) * loads
        return total

    def present(self, combination: Combination) -> list[Framed]:
        """The framed parts, without the roofs if the combination has the roof off."""
        return [
            part
            for part in self.parts
            if factor_on(combination, ROOF) or not roofing_of(part).is_roof
        ]

    def outcome(self, part: Framed, combination: Combination) -> Outcome:
        """How a part fares in a combination. It is kept, unless that is a slider's."""
        key = part.name, combination
        if (found := self._outcomes.get(key)) is None:
            found = framed_of(part).outcome(self.loads(part, combination))
            if combination in self.combinations:
                self._outcomes[key] = found
        return found

    def outcomes(self, part: Framed) -> dict[str, Outcome]:
        """The outcome in each combination in which the part is present, by name."""
        return {x.name: self.outcome(part, x) for x in self.combinations if part in self.present(x)}

    def words(self, part: Framed, only: Combination | None = None) -> str:
        """What is worth saying of a part that holds, in one combination or over them all."""
        outcomes = [self.outcome(part, only)] if only else list(self.outcomes(part).values())
        said = self.outcome(part, only or self.hardest(part)).words()
        bars = [each.forces.bars for each in outcomes if each.forces]
        if not bars:
            return said
        greatest = {"pull": float(np.max(bars)), "push": -float(np.min(bars))}
        acts = [
            f"{verb} up to {units.figure(size, 'kN')}"
            for verb, size in greatest.items()
            if size > 1e-9
        ]
        among = f"over {len(outcomes)} combinations " if len(outcomes) > 1 else ""
        return f"{said}; {among}its bars {' and '.join(acts) or 'carry nothing'}"

    def findings(self, part: Framed) -> Findings:
        """The part's figures and its table of members, over all combinations."""
        return framed_of(part).findings(self.outcomes(part), self.weather)

    def settle(self) -> Iterator[None]:
        """Solve the slow parts, yielding between them so that the caller can give up.

        A SolverError is not kept: whoever asks for that outcome meets it again.
        """
        if self.settled:
            return
        with suppress(SolverError):
            for combination in self.combinations:
                for part in self.present(combination):
                    self.outcome(part, combination)
                    yield
        self.settled = True

    def fault(self, combinations: tuple[Combination, ...]) -> tuple[Combination, Wording] | None:
        """The first of these combinations in which a part fails, and a sentence that says how."""
        for combination in combinations:
            for part in self.present(combination):
                if fault := self.outcome(part, combination).fault:
                    return combination, phrase("“{}” {}.", part.name, fault)
        return None

    def hardest(self, part: Framed) -> Combination:
        """A combination in which the part fails, or else the one that works it most."""
        among = [x for x in self.combinations if part in self.present(x)] or self.combinations

        def severity(combination: Combination) -> tuple[bool, float]:
            outcome = self.outcome(part, combination)
            # It is rounded, so that of two mirror images the first is always named.
            return bool(outcome.fault), float(f"{outcome.effort:.6g}")

        return max(among, key=severity)


_cached_analysis = functools.lru_cache(maxsize=2)(FrameAnalysis)


@functools.lru_cache(maxsize=2)
def frame_analysis_of(model: Model) -> FrameAnalysis:
    """The analysis of a model's framed parts. Models with the same parts and loads share one."""
    has_frames = any(isinstance(part, Framed) for part in model.parts)
    parts = resolved_parts(model) if has_frames else ()
    cases = cases_of(model)
    return _cached_analysis(parts, tuple(model.loads), cases.weather, cases.combinations)
