"""Works out which record of an edited model continues which record of the model as it was typed.

Records have no identity but their values, so this goes by likeness. It decides only where comments
go, never what a file says.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence

from statics.base.record import Record, declared
from statics.formats.toml_values import Origins

# Each record that is left is compared with each other only up to this many pairs.
MOST_COMPARISONS = 10_000

Records = tuple[Record, ...]


def traced_origins(typed: Records, versions: Iterable[Records]) -> Origins:
    """For each record of the last version, the index of the typed record that it comes from.

    Going one edit at a time tells a part that was renamed and then reshaped from one that was
    deleted and replaced. A version that comes again, as after an undo, has the origins it had.
    """
    known: dict[Records, Origins] = {typed: range(len(typed))}
    previous = typed
    for version in versions:
        if version not in known:
            before = known[previous]
            step = _Pairing(previous, version).origins()
            known[version] = [None if index is None else before[index] for index in step]
        previous = version
    return known[previous]


class _Pairing:
    """Pairs the records before an edit with those after it, the surest pairs first."""

    def __init__(self, old: Records, new: Records) -> None:
        self._old = old
        self._new = new
        self._origins: list[int | None] = [None] * len(new)
        self._unpaired_old = set(range(len(old)))

    def origins(self) -> Origins:
        self._pair_by(lambda record: record)
        self._pair_by(_name)
        self._pair_by(_all_but_name)
        self._pair_by_likeness()
        if len(self._old) == len(self._new):
            for index in self._unpaired_new():
                if index in self._unpaired_old and not _name(self._old[index]):
                    self._pair(index, index)
        return self._origins

    def _unpaired_new(self) -> Sequence[int]:
        return [index for index, origin in enumerate(self._origins) if origin is None]

    def _pair(self, old: int, new: int) -> None:
        self._origins[new] = old
        self._unpaired_old.remove(old)

    def _pair_by(self, key: Callable[[Record], Hashable]) -> None:
        """Pair the records that have the same key, in their order. None is no key."""
        waiting: dict[Hashable, list[int]] = {}
        for old in sorted(self._unpaired_old):
            waiting.setdefault(key(self._old[old]), []).append(old)
        waiting.pop(None, None)
        for new in self._unpaired_new():
            if candidates := waiting.get(key(self._new[new])):
                self._pair(candidates.pop(0), new)

    def _pair_by_likeness(self) -> None:
        unpaired = self._unpaired_new()
        if len(unpaired) * len(self._unpaired_old) > MOST_COMPARISONS:
            return
        candidates = [
            (-likeness, abs(old - new), old, new)
            for old in self._unpaired_old
            for new in unpaired
            if (likeness := _likeness(self._old[old], self._new[new])) >= 0.5
        ]
        for *_, old, new in sorted(candidates):
            if old not in self._unpaired_old or self._origins[new] is not None:
                continue
            # With another name, other values and another place, it is another thing.
            follows_the_same = new > 0 and self._origins[new - 1] == old - 1
            if old == new or follows_the_same or not _name(self._old[old]):
                self._pair(old, new)


def _name(record: Record) -> str | None:
    return getattr(record, "name", None) or None


def _all_but_name(record: Record) -> Hashable:
    values = (getattr(record, key) for key in declared(type(record)) if key != "name")
    return type(record).__name__, tuple(values)


def _likeness(old: Record, new: Record) -> float:
    """The share of the fields that are equal, of those that either record sets."""
    if type(old) is not type(new):
        return 0.0
    equal = []
    for key in declared(type(old)).keys() - {"name"}:
        default = getattr(type(old), key, None)
        values = getattr(old, key), getattr(new, key)
        if values != (default, default):
            equal.append(values[0] == values[1])
    return sum(equal) / len(equal) if equal else 1.0
