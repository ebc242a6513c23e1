"""The two ways an analysis can end without a verdict."""

from collections.abc import Iterator
from contextlib import contextmanager

Place = tuple[str | int, ...]


class ModelError(ValueError):
    """Bad input. The message names the cause and the mend."""

    def __init__(self, message: str, place: Place = ()) -> None:
        super().__init__(message)
        # The path to the fault in the model file, such as ("part", 0, "span").
        self.place = place


class SolverError(RuntimeError):
    """The solver gave no trustworthy answer. This says nothing about the masonry."""


@contextmanager
def placed(*place: str | int) -> Iterator[None]:
    """Say where in the model any ModelError raised within has its cause."""
    try:
        yield
    except ModelError as error:
        raise ModelError(str(error), (*place, *error.place)) from None


def as_sentence(error: Exception) -> str:
    """A message that was worded to follow a file's name, for standing alone."""
    return str(error)[:1].upper() + str(error)[1:]
