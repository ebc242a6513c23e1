"""Every field of every kind ends at the value typed, with Mirror and Attach on and off."""

from contextlib import suppress
from dataclasses import replace

import pytest

import statics
from statics import ModelError
from statics.base import fields
from statics.base.record import edited
from statics.changes.records import Address, record_at
from statics.changes.symmetry import middle_of, twins
from statics.changes.values import derived_sizes, fields_of, values_in_use, with_value
from statics.editing.adding import with_mirror_switched, with_new_load, with_new_parts
from statics.editing.tools import groups
from statics.parts import KINDS
from statics.parts.part import Part
from statics.parts.roles import editing_of
from tests.models import pier

SKETCHES = [
    each
    for group in groups().values()
    for each in group
    if each.from_stroke is None and each.label != "Fixed ground"
]
FIRST = Address("parts", 0)


def on_piers(sketch, *, centred, mirror, attach):
    """What a tool draws, with a pier under each of its ends, on the axis or to one side of it."""
    part = next(
        x
        for x in sketch.make((0.0, 6.0), (sketch.usual[0], 6 + sketch.usual[1]))
        if isinstance(x, Part)
    )
    part = editing_of(part).moved(((0.0 if centred else 40.0) - middle_of(part), 0.0))
    ends = editing_of(part).anchors()
    piers = [
        pier(f"p{i}", x - 1, -3, x + 1, y) for i, (x, y) in enumerate(ends[:1] + ends[1:][-1:])
    ]
    view = statics.View(attach=attach, mirror=0.0 if mirror else None)
    empty = statics.Model(parts=(), view=view)
    return with_new_parts(empty, [part, *piers])


def other_values(field, value):
    if isinstance(field, fields.Choice):
        return [each for each in field.options if each != value][:3]
    if isinstance(field, fields.Switch):
        return [not value]
    if isinstance(field, fields.Count):
        return [value + 2]
    if isinstance(field, fields.Number):
        return [round(1.15 * value, 3) if value else 0.25]
    if isinstance(field, fields.Pair | fields.Vector) and value is not None:
        return [(value[0] + 0.5, *value[1:]), (*value[:-1], value[-1] + 0.5)]
    return ["other"] if type(field) is fields.Text else []


def check_every_field(model, address):
    record = record_at(model, address)
    tried = 0
    for key, value in values_in_use(model, record).items():
        for typed in other_values(fields_of(record)[key], value):
            if key not in derived_sizes(record):
                try:
                    edited(record, key, typed)
                except ModelError:
                    continue  # The part by itself refuses it.
            with suppress(ModelError):
                changed = with_value(model, address, key, typed)
                found = values_in_use(changed, record_at(changed, address))[key]
                assert found == (typed if isinstance(typed, str) else pytest.approx(typed)), key
                tried += 1
    return tried


@pytest.mark.parametrize("sketch", SKETCHES, ids=lambda each: each.label)
@pytest.mark.parametrize("attach", [True, False])
@pytest.mark.parametrize(("mirror", "centred"), [(True, True), (True, False), (False, True)])
def test_every_field_of_a_part(sketch, mirror, centred, attach):
    model = on_piers(sketch, centred=centred, mirror=mirror, attach=attach)
    assert check_every_field(model, FIRST) >= 3


@pytest.mark.parametrize("kind", ["point", "distributed", "fill"])
@pytest.mark.parametrize("mirror", [0.0, None])
def test_every_field_of_a_load(kind, mirror):
    arch = statics.Arch(
        name="a", origin=(-3, 0), span=6, rise=3, thickness=0.6, voussoirs=12, unit_weight=20
    )
    model = with_new_load(statics.Model(parts=[arch], view=statics.View(mirror=mirror)), kind, "a")
    assert check_every_field(model, Address("loads", 0)) >= 4


def test_the_tools_draw_every_kind():
    drawn = {
        part.kind for x in SKETCHES for part in x.make((0, 0), x.usual) if isinstance(part, Part)
    }
    assert drawn >= KINDS.keys() - {"traced"}


def nave():
    arch = statics.Arch(
        name="a", origin=(-6, 5), span=12, rise=6, thickness=1, voussoirs=12, unit_weight=20
    )
    return with_mirror_switched(statics.Model(parts=[arch, pier("p", 6, 0, 9, 5)]), FIRST)


def test_a_typed_span_moves_both_piers_by_half():
    wider = with_value(nave(), FIRST, "span", 14.0)
    assert (wider.parts[0].span, wider.parts[0].origin) == (14, (-7, 5))
    assert sorted(middle_of(part) for part in wider.parts) == [-8.5, 0, 8.5]


def test_a_typed_origin_takes_the_axis_along():
    moved = with_value(nave(), FIRST, "origin", (-4.0, 5.0))
    assert moved.view.mirror == 2
    assert twins(moved.parts, 2.0) == {0: 0, 1: 2, 2: 1}


@pytest.mark.parametrize("first_corner", range(4))
def test_a_typed_width_keeps_the_face_that_the_arch_springs_from(first_corner):
    model = nave()
    outline = model.parts[1].outline
    turned = replace(model.parts[1], outline=outline[first_corner:] + outline[:first_corner])
    model = statics.Model(parts=[model.parts[0], turned])
    wider = with_value(model, Address("parts", 1), "width", 4.0)
    assert sorted({x for x, _ in wider.parts[1].outline}) == [6, 10]
    assert wider.parts[0] == model.parts[0]


def test_a_set_off_moves_all_above_it_and_a_stage_only_itself():
    outline = [(0, 0), (3, 0), (3, 4), (2.5, 4.6), (2.5, 8), (2, 8.6), (2, 12), (0, 12)]
    model = statics.Model(
        parts=[statics.Pier(name="b", outline=outline, courses=9, unit_weight=20)]
    )
    deeper = with_value(model, FIRST, "set-off 1", 1.0).parts[0].outline
    assert [x for x, _ in deeper] == [0, 3, 3, 2, 2, 1.5, 1.5, 0]
    higher = with_value(model, FIRST, "stage 2", 5.0).parts[0].outline
    assert [y for _, y in higher] == [0, 0, 4, 4.6, 9, 9.6, 12, 12]
    with pytest.raises(ModelError, match="past the corner"):
        with_value(model, FIRST, "stage 1", 9.0)


def test_a_truss_takes_a_span_and_a_pitch():
    nodes = {"A": (0, 0), "B": (8, 0), "C": (4, 3)}
    bars = [("A", "B"), ("B", "C"), ("A", "C")]
    truss = statics.Frame(name="t", nodes=nodes, bars=bars, supports={"A": "pin", "B": "roller"})
    model = with_value(statics.Model(parts=[truss]), FIRST, "pitch", 45.0)
    assert dict(with_value(model, FIRST, "span", 10.0).parts[0].nodes) == {
        "A": (0, 0),
        "B": (10, 0),
        "C": (5, 5),
    }
