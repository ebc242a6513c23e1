"""The two ways an analysis can end without a verdict."""

Place = tuple[str | int, ...]


class ModelError(ValueError):
    """Bad input. The message names the cause and the mend."""

    def __init__(self, message: str, place: Place = ()) -> None:
        super().__init__(message)
        # The path to the fault in the model file, such as ("part", 0, "span").
        self.place = place


class SolverError(RuntimeError):
    """The solver gave no trustworthy answer. This says nothing about the masonry."""
