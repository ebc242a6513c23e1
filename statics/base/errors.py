"""The two ways an analysis can end without a verdict."""

from collections.abc import Iterator
from contextlib import contextmanager

Place = tuple[str | int, ...]


class ModelError(ValueError):
    """The error for bad input. Its message names the cause, and how to mend it.

    Attributes:
        place: the path to the fault in the model file, such as ("part", 0, "span"). It is empty
            if the fault has no one place.
    """

    def __init__(self, message: str, place: Place = ()) -> None:
        super().__init__(message)
        self.place = place


class SolverError(RuntimeError):
    """The error for a solver that gave no trustworthy answer.

    It says nothing about the masonry: the model may stand or fall.

    Attributes:
        args: the message, which says how the solver failed.
    """


@contextmanager
def placed(*place: str | int) -> Iterator[None]:
    """Say where in the model any ModelError raised within has its cause."""
    try:
        yield
    except ModelError as error:
        raise ModelError(str(error), (*place, *error.place)) from None


def as_sentence(error: Exception) -> str:
    """An error's message with a capital letter, to stand without a file's name before it."""
    return str(error)[:1].upper() + str(error)[1:]
