"""Shows the load path on the section: the letters of its forces, and the way that one takes."""

import numpy as np

from statics.base.drawing import BREAK, Label, Layer, Marks, Polyline
from statics.base.units import figure
from statics.views.diagrams.thrust import MOST_REACTIONS, drawn_line, on_sheet
from statics.views.load_path.bodies import Body
from statics.views.load_path.path import LoadPath, PartOfPath, Way


def lettered(path: PartOfPath, body: Body | None) -> list[Layer]:
    """The letter of each force on one body, or with None of each force, but once for twins."""
    if body is None:
        marked = [each for each in path.letters if each not in path.images]
    else:
        marked = [x.handover for x in path.polygons[body].sides if x.handover in path.letters]
    labels = (Label("letter", path.letters[each], each.at, (0.0, -1.0)) for each in marked)
    return [Marks("handover", np.array([each.at for each in marked]).reshape(-1, 2)), *labels]


def lit_way(path: LoadPath, way: Way) -> list[Layer]:
    """The lines of thrust along a way, and the force at each handover."""
    state = path.state
    runs = [BREAK]
    for body, top in way.bodies.items():
        if body.spans and body.member is not None:
            runs += [drawn_line(state, body.member), BREAK]
        else:
            runs += [body.line_of_thrust(state)[: top + 1], BREAK]
    layers: list[Layer] = [Polyline("way", on_sheet(np.concatenate(runs), state.assembly))]
    if way.handovers:
        layers.append(Marks("lit", np.array([each.at for each in way.handovers])))
    # Of two mirror images, the one with no letter has room for the figure.
    mirrored = {path.images.get(each) for each in way.handovers}
    has_reactions = len(state.assembly.grounded) <= MOST_REACTIONS
    for each in way.handovers:
        if each in mirrored or (each.receiver is None and has_reactions):
            continue
        outwards = 1.0 if each.wrench[0] >= 0 else -1.0
        text = figure(each.size, "kN")
        if each in path.letters:
            text = f"{path.letters[each]}: {text}"
        layers.append(Label("way", text, each.at, (outwards, 0.5)))
    return layers
