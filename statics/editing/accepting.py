"""Accepts a doubt, and takes that back."""

from dataclasses import replace

from statics.base.fields import LARGEST
from statics.model.acceptance import Acceptance, doubt_key
from statics.model.model import Model
from statics.results.doubts.doubt import Doubt


def with_accepted(model: Model, doubt: Doubt, reason: str) -> Model:
    """Return the model with a doubt accepted, in place of any earlier acceptance of it.

    Raises ModelError if the reason is not valid text.
    """
    size = min(float(f"{doubt.size:.4g}"), LARGEST) or None
    # What is known of the ground or of a load is known of one place.
    is_local = doubt.kind in ("assumed ground", "missed load", "near miss")
    accepted = Acceptance(
        doubt=doubt.kind,
        part=doubt.part,
        subject=doubt.subject,
        size=size,
        at=(round(doubt.at[0], 3), round(doubt.at[1], 3)) if is_local else None,
        reason=reason.strip(),
    )
    return replace(model, acceptances=(*with_reopened(model, doubt).acceptances, accepted))


def with_reopened(model: Model, doubt: Doubt) -> Model:
    """Return the model without its acceptance of a doubt."""
    return replace(model, acceptances=[x for x in model.acceptances if doubt_key(x) != doubt.key])
