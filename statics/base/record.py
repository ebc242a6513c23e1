"""Frozen records whose fields are declared, and the behaviour that stands behind each.

A record is only its fields: they are all that users' programs and files see. Whatever the engine
does with one is in a `Behaviour`, which is also where anything worked out from it is kept.
"""

import dataclasses
import functools
import inspect
import operator
from abc import ABC
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, get_type_hints

from statics.base.errors import ModelError
from statics.base.fields import Field


class _PlainSignature:
    """A record's signature without its types, whose declarations would swamp `help()`."""

    def __get__(self, _: object, kind: type[Any]) -> inspect.Signature:
        _self, *parameters = inspect.signature(kind.__init__).parameters.values()
        return inspect.Signature([each.replace(annotation=each.empty) for each in parameters])


@dataclass(frozen=True, kw_only=True)
class Record:
    """A frozen record that checks its declared fields, whether read from a file or built."""

    # Both follow from the fields. They have slots, so that they are not among `vars(record)`.
    __slots__ = ("__dict__", "__weakref__", "_behaviour", "_hash")
    __signature__ = _PlainSignature()

    def __init_subclass__(cls) -> None:
        # A dataclass would otherwise make its own, which goes through every field each time.
        cls.__hash__ = Record.__hash__  # type: ignore[method-assign]

    def __hash__(self) -> int:
        """The hash is kept, since records are the keys of most caches."""
        try:
            known: int = self._hash  # type: ignore[attr-defined]
        except AttributeError:
            known = hash(_values(self))
            object.__setattr__(self, "_hash", known)
        return known

    def __getstate__(self) -> dict[str, object]:
        """Only the fields are pickled. The hash of a text differs from one process to the next."""
        return values_of(self)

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


RecordT = TypeVar("RecordT", bound=Record)


class Behaviour(ABC, Generic[RecordT]):
    """What the engine does with one record. Two are equal if their records are."""

    def __init__(self, record: RecordT) -> None:
        self.record = record

    def __hash__(self) -> int:
        return hash(self.record)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Behaviour) and self.record == other.record

    def check(self) -> None:
        """Raise ModelError for values that are each in range but do not go together."""
        return

    def uses(self, key: str) -> bool:
        """Whether a field means anything, given the others."""
        return True

    def edited(self, key: str, value: object) -> RecordT:
        """The record with one field changed, and any others that must change with it."""
        return dataclasses.replace(self.record, **{key: value})


BehaviourClass = TypeVar("BehaviourClass", bound=type[Behaviour[Any]])
_BEHAVIOURS: dict[type, type[Behaviour[Any]]] = {Record: Behaviour}


def behaviour_for(kind: type[Record]) -> Callable[[BehaviourClass], BehaviourClass]:
    """A class decorator that gives a kind of record its behaviour.

    Raises:
        TypeError: as the class is defined, if it leaves out an abstract method, or the record
            is no dataclass of its own.
    """

    def register(behaviour: BehaviourClass) -> BehaviourClass:
        if inspect.getattr_static(kind, "__init__") is inspect.getattr_static(
            kind.__mro__[1], "__init__"
        ):
            raise TypeError(f"{kind.__name__} needs @dataclass(frozen=True, kw_only=True).")
        if missing := sorted(behaviour.__abstractmethods__):
            raise TypeError(f"{behaviour.__name__} must implement {', '.join(missing)}.")
        _BEHAVIOURS[kind] = behaviour
        return behaviour

    return register


def behaviour_class(kind: type[Record]) -> type[Behaviour[Any]]:
    """The behaviour of a kind of record, or else that of the nearest of its bases."""
    return _BEHAVIOURS.get(kind) or next(
        _BEHAVIOURS[base] for base in kind.__mro__ if base in _BEHAVIOURS
    )


def behaviour_of(record: RecordT) -> Behaviour[RecordT]:
    """The behaviour behind a record. It is made once, and lives as long as the record."""
    behaviour: Behaviour[RecordT] | None = getattr(record, "_behaviour", None)
    if behaviour is None:
        behaviour = behaviour_class(type(record))(record)
        object.__setattr__(record, "_behaviour", behaviour)
    return behaviour


def edited(record: RecordT, key: str, value: object) -> RecordT:
    """The record with one field changed, and any others that must change with it."""
    return behaviour_of(record).edited(key, value)


def replace_unchecked(record: RecordT, **changes: object) -> RecordT:
    """`dataclasses.replace` without the checks, for a change that keeps it valid, like a shift."""
    copy = object.__new__(type(record))
    vars(copy).update(vars(record), **changes)
    return copy


def values_of(record: Record) -> dict[str, object]:
    """The value of each of a record's fields, by key."""
    kind: type = type(record)
    return dict(zip(_keys(kind), _values(record), strict=True))


def _values(record: Record) -> tuple[object, ...]:
    kind: type = type(record)
    return _getter(kind)(record)


def declared(kind: type) -> dict[str, Field]:
    """The fields that a record declares, by key, in the order of the file and the inspector."""
    return _declared(kind)


def fields_in_use(record: Record) -> dict[str, Field]:
    """The declared fields that mean anything, given the record's values."""
    uses = behaviour_of(record).uses
    return {key: field for key, field in declared(type(record)).items() if uses(key)}


@functools.cache
def _keys(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in dataclasses.fields(kind))


@functools.cache
def _getter(kind: type) -> Callable[[Record], tuple[object, ...]]:
    """What reads all the fields of such a record in one call."""
    keys = _keys(kind)
    if len(keys) > 1:
        return operator.attrgetter(*keys)
    return lambda record: tuple(getattr(record, key) for key in keys)


@functools.cache
def _declared(kind: Hashable) -> dict[str, Field]:
    hints = get_type_hints(kind, include_extras=True)
    fields = {key: hint.__metadata__[0] for key, hint in hints.items() if _is_declared(hint)}
    last = getattr(kind, "listed_last", ())
    first = [key for key in ("name", "form") if key not in last]
    middle = [key for key in fields if key not in (*first, *last)]
    return {key: fields[key] for key in (*first, *middle, *last) if key in fields}


def _is_declared(hint: object) -> bool:
    return any(isinstance(note, Field) for note in getattr(hint, "__metadata__", ()))
