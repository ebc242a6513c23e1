"""The kinds of load. A new kind is one new file and one entry here."""

from statics.loads.distributed import DistributedLoad
from statics.loads.fill import Fill
from statics.loads.load import Load
from statics.loads.point import PointLoad
from statics.loads.push import Push

KINDS: dict[str, type[Load]] = {
    load.kind: load for load in (PointLoad, DistributedLoad, Fill, Push)
}
