"""Frozen records whose fields are declared, and so checked."""

import dataclasses
import functools
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Self, get_type_hints

from statics.base.errors import ModelError
from statics.base.fields import Field


@functools.cache
def _declared(kind: Hashable) -> dict[str, Field]:
    hints = get_type_hints(kind, include_extras=True)
    fields = {key: hint.__metadata__[0] for key, hint in hints.items() if _is_declared(hint)}
    first, last = ("name", "form"), getattr(kind, "listed_last", ())

    def place(key: str) -> int:
        return last.index(key) + 1 if key in last else first.index(key) - 2 if key in first else 0

    return {key: fields[key] for key in sorted(fields, key=place)}


@functools.cache
def _keys(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(kind))


def declared(kind: type) -> dict[str, Field]:
    """The fields that a record declares, by key, in the order of the file and the inspector."""
    return _declared(kind)


def _is_declared(hint: object) -> bool:
    return any(isinstance(note, Field) for note in getattr(hint, "__metadata__", ()))


@dataclass(frozen=True, kw_only=True)
class Record:
    """A frozen record that checks its declared fields, whether read from a file or built."""

    # The hash has a slot, so that it is not among `vars(record)`.
    __slots__ = ("__dict__", "__weakref__", "_hash")

    def __init_subclass__(cls) -> None:
        # A dataclass would otherwise make its own, which goes through every field each time.
        cls.__hash__ = Record.__hash__  # type: ignore[method-assign]

    def __hash__(self) -> int:
        """It is kept, since records are the keys of most caches."""
        try:
            known: int = self._hash  # type: ignore[attr-defined]
        except AttributeError:
            known = hash(tuple(self.__getstate__().values()))
            object.__setattr__(self, "_hash", known)
        return known

    def __getstate__(self) -> dict[str, object]:
        """The fields alone. The hash of a text differs from one process to the next."""
        kind: type = type(self)
        return {key: getattr(self, key) for key in _keys(kind)}

    def __post_init__(self) -> None:
        for key, field in declared(type(self)).items():
            value = getattr(self, key)
            if value is None and field.blank is not None:
                continue
            try:
                object.__setattr__(self, key, field.clean(value))
            except ModelError as error:
                raise ModelError(f"{key} {error}", (key, *error.place)) from None
        self._check()

    def _check(self) -> None:
        """Refuse values that are each in range but do not go together."""

    def _as_is(self, **changes: object) -> Self:
        """With changes that are known to leave it valid, such as a shift. It skips the checks."""
        record = object.__new__(type(self))
        values = self.__dict__
        record.__dict__.update({key: values[key] for key in _keys(type(self))}, **changes)  # type: ignore[arg-type]
        return record

    def _uses(self, key: str) -> bool:
        """Whether the field means anything, given the others."""
        return True

    def _edited(self, key: str, value: object) -> Self:
        """The record with one field changed, and any others that must change with it."""
        return dataclasses.replace(self, **{key: value})


def fields_in_use(record: Record) -> dict[str, Field]:
    return {key: field for key, field in declared(type(record)).items() if record._uses(key)}
