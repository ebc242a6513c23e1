"""Finds the film for a model's study."""

from collections.abc import Iterator
from dataclasses import replace

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.errors import SolverError
from statics.model.study import STUDIES, Study
from statics.views.studies.film import Film, only_words
from statics.views.studies.moving_load import moving_load
from statics.views.studies.overload import SIDES, overload
from statics.views.studies.support_movement import giving_way


def film_key(analysis: MasonryAnalysis, study: Study) -> object:
    """A key that is equal for two models just when one film is true of both."""
    return analysis.given, replace(study, at=None)


def placeholder(analysis: MasonryAnalysis, study: Study, reason: str) -> Film:
    """A film that only says why the real one is not there."""
    return only_words(analysis, STUDIES[study.of], lambda: reason)


def filmed(analysis: MasonryAnalysis, study: Study) -> Iterator[float | Film]:
    """Work out a study, yielding the share that is done as it goes, and at last the film."""
    if study.of in SIDES:
        work = overload(analysis, study.of)
    elif study.of == "moving":
        work = moving_load(analysis, study)
    else:
        work = giving_way(analysis, study)
    try:
        film = yield from work
    except SolverError as error:
        reason = f"No answer. This says nothing about the masonry: {error}."
        film = placeholder(analysis, study, reason)
    yield film
