"""Values that are worked out when first asked for."""

import functools
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

T = TypeVar("T")
Function = TypeVar("Function", bound=Callable[..., Any])
# It sets an attribute even of a frozen record.
_set = object.__setattr__


class lazy(Generic[T]):
    """`functools.cached_property` without the lock, which in Python 3.11 all instances share.

    With it, a drag would wait for whatever a background thread is working out. Without it, two
    threads may both work a value out, so the value must follow from the object and nothing else.
    """

    def __init__(self, work: Callable[[Any], T]) -> None:
        self._work = work
        self._name = work.__name__
        self.__doc__ = work.__doc__

    def __get__(self, instance: object, _: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = self._work(instance)
        # The instance's own attribute hides this descriptor from now on.
        _set(instance, self._name, value)
        return value

    if TYPE_CHECKING:

        def __set__(self, instance: object, value: T) -> None:
            """A value that is already known may be assigned, as to any attribute."""


def kept_with_first(work: Function) -> Function:
    """Keeps a function's results for as long as its first argument lives.

    A result must not refer to that argument, or neither would ever be freed. The arguments must
    be given by position.
    """
    known: weakref.WeakKeyDictionary[Any, dict[Any, Any]] = weakref.WeakKeyDictionary()

    @functools.wraps(work)
    def kept(first: Any, *others: Any) -> Any:
        results = known.setdefault(first, {})
        if others not in results:
            results[others] = work(first, *others)
        return results[others]

    return cast(Function, kept)


def is_known(instance: object, name: str) -> bool:
    """Whether a lazy value has been worked out."""
    return name in vars(instance)
