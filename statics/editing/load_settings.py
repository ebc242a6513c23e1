"""Edits of the weather, the combinations and the study."""

from dataclasses import replace

from statics.changes.records import Address, record_at
from statics.mechanics.weather import Weather
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.model.study import Study
from statics.parts.part import Part
from statics.parts.solid import Solid, solid_of


def with_weather(model: Model) -> Model:
    """Return the model with wind on its walls."""
    weather = cases_of(model).weather or Weather()
    return replace(model, weather=replace(weather, walls=True))


def with_combination_shown(model: Model, name: str | None) -> Model:
    return replace(model, view=replace(model.view, combination=name, wind=None))


def with_study(model: Model, kind: str | None, selected: Address) -> Model:
    """Return the model with a study of this kind, or with none.

    The study is of the selected arch, or of the support under the selected pier.
    """
    if kind is None:
        return replace(model, study=None)
    part = record_at(model, selected)
    study = Study(of=kind)
    if isinstance(part, Part) and part.spans and kind in ("moving", "spread", "lean"):
        study = replace(study, part=part.name)
    elif isinstance(part, Solid) and kind in ("spread", "lean"):
        ring = solid_of(part).outline_ring()
        study = replace(study, support=(round(ring[:, 0].mean(), 4), round(ring[:, 1].min(), 4)))
    return replace(model, study=study, construction=None)


def with_study_at(model: Model, amount: float) -> Model:
    """Return the model with its study's slider at this amount."""
    assert model.study is not None
    return replace(model, study=replace(model.study, at=float(f"{amount:.7g}")))
