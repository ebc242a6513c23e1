"""Side figures: those that the verdict does not rest on, so that it outlives their failure."""

from collections.abc import Callable
from typing import TypeVar

from statics.base.errors import SolverError

T = TypeVar("T")

NOT_FOUND = "could not be worked out"


class SideFigures:
    """Works figures out one by one, and keeps a list of those for which the solver fails."""

    def __init__(self) -> None:
        self.failed: dict[str, str] = {}

    def attempt(self, name: str, work: Callable[[], T]) -> T | None:
        """The figure, or None if it fails. `name` is what a reader calls it."""
        try:
            return work()
        except SolverError as error:
            self.failed.setdefault(name, str(error))
            return None

    @property
    def warnings(self) -> list[str]:
        return [
            f"The {name} {NOT_FOUND}: {why}. The verdict does not rest on it."
            for name, why in self.failed.items()
        ]
