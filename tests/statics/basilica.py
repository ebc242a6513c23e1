"""The basilica of the examples, and ways to drag the parts of a section and check them."""

from statics.base.handles import Grid
from statics.changes import symmetry
from statics.changes.records import address_of
from statics.editing import dragging
from statics.results.assessing import assess
from statics.views.diagrams.plate import Plate
from thrustline.base.examples import example

BASILICA = example("13-basilica.toml")


def part(made, name):
    return made.parts[address_of(made, name).number]


def handle(made, name, key):
    grips = dragging.section_grips(Plate(assess(made), name), address_of(made, name))
    return next(grip.handle for grip in grips if grip.handle.key == key)


def pulled(made, name, key, right, up):
    held = handle(made, name, key)
    return dragging.dragged(held, (held.at[0] + right, held.at[1] + up), Grid(0.1))


def is_whole(made):
    result = assess(made)
    return len(result.reactions) == 6 and not result.quick_doubts


def is_symmetric(made):
    return len(symmetry.twins(made.parts, 0.0)) == len(made.parts)
