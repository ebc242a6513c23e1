"""Level forces that fill can give back to the stones that push against it, each up to a limit."""

from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Props:
    stone: Ints
    at: Floats
    # The unit vector along which each pushes its stone, and the most that it can, in kN.
    way: Floats
    capacity: Floats

    def __len__(self) -> int:
        return len(self.stone)

    def only(self, kept: Flags) -> "Props":
        return Props(*(each[kept] for each in vars(self).values()))

    def with_more(self, more: "Props") -> "Props":
        pairs = zip(vars(self).values(), vars(more).values(), strict=True)
        return Props(*map(np.concatenate, pairs))


NO_PROPS = Props(np.empty(0, dtype=np.intp), np.empty((0, 2)), np.empty((0, 2)), np.empty(0))
