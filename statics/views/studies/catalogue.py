"""Finds the film for a model's study."""

from collections.abc import Iterator
from dataclasses import replace

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base import units
from statics.base.errors import SolverError
from statics.model.study import STUDIES, Study
from statics.views.diagrams.sheet import Words
from statics.views.studies.film import Film, only_words
from statics.views.studies.moving_load import moving_load
from statics.views.studies.overload import SIDES, overload
from statics.views.studies.support_movement import giving_way


def film_key(loading: MasonryAnalysis, study: Study) -> object:
    """Equal for two models just when one film is true of both."""
    return loading.given, replace(study, at=None), units.in_use()


def placeholder(loading: MasonryAnalysis, study: Study, reason: str) -> Film:
    return only_words(loading, STUDIES[study.of], Words(None, f"{STUDIES[study.of]}.", reason))


def filmed(loading: MasonryAnalysis, study: Study) -> Iterator[float | Film]:
    """The share of the work that is done, again and again, and then the film."""
    if study.of in SIDES:
        work = overload(loading, study.of)
    else:
        work = (moving_load if study.of == "moving" else giving_way)(loading, study)
    try:
        film = yield from work
    except SolverError as error:
        film = placeholder(
            loading, study, f"No answer. This says nothing about the masonry: {error}."
        )
    yield film
