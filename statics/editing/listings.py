"""The tables that a part offers, such as a frame's nodes, as edits of the whole model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from statics.changes.records import Address, record_at, with_record
from statics.model.model import Model
from statics.parts.abilities import Rows, Tabulated, ability_of


@dataclass(frozen=True)
class Listing:
    """A table of text to edit, and the way from its rows back to a model."""

    title: str
    note: str
    columns: Sequence[str]
    rows: Rows
    # It returns the model with these rows instead, or raises ModelError.
    read: Callable[[Rows], Model]


def listing_titles(model: Model, address: Address) -> tuple[str, ...]:
    """Return the title of each table that the record at an address offers."""
    tabulated = ability_of(record_at(model, address), Tabulated)
    return () if tabulated is None else tabulated.table_titles


def listing(model: Model, address: Address, title: str) -> Listing:
    """Return the table that has one of the `listing_titles`."""
    tabulated = ability_of(record_at(model, address), Tabulated)
    assert tabulated is not None
    table = tabulated.table(title)

    def read(rows: Rows) -> Model:
        return with_record(model, address, table.read(rows))

    return Listing(title, table.note, table.columns, table.rows, read)
