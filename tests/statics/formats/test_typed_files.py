"""Saving keeps the comments, order, spelling and layout of a file that someone typed."""

import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import statics
from statics import Material, Model, PointLoad, Underlay, View, Weather
from statics.formats import merging, toml_text
from statics.formats.reader import from_data, from_text
from statics.formats.saving import Original, save_like
from statics.formats.writer import to_text
from tests.models import block, on_piers, rectangle

TYPED = """\
# Lesson 3, for the second year.
format = 1
Title = “Nave # 2 [draft]”   # pasted from a letter
friction = .6  # dry stone

# ---- The masonry ----

# about arch
[[Part]]
name = 'arch'   # named arch
kind = "Arch"
Span   = 8      # measured
rise   = 4
origin = [ 0, 5 ]
thickness = 0.90
# The stones are counted from a photograph.
voussoirs = 20
unit-weight = 2e1
# depth = 2

# about lamp
[[load]]
at = [4, 9.9]  # the crown
force = [0, −10]

# about west
[[Part]]  # west again
  kind = "pier"
  name = "west"
  outline = [
    [-2, 0],  # toe
    [0, 0],   # heel
    # the top
    [0, 5],
    [-2, 5],
  ]
  unit_weight = 20
  courses = 4

# about east
[[Part]]
kind = "pier"
name = "east"
outline = [[8, 0], [10, 0], [10, 5], [8, 5]]
unit_weight = 20
courses = 4

[lesson]
text = '''
[[part]]
# This is no comment.
'''

[lesson.goals]
"Stand" = "safety_factor >= 1"  # easy

# The end.
"""
MODEL = from_text(TYPED)
ARCH, WEST, EAST = MODEL.parts
SHIPPED = sorted((Path(__file__).parents[3] / "resources").glob("*/*.toml"))


@pytest.fixture
def saved(tmp_path, caplog):
    """Saves a model over a typed text, and returns the new text."""

    def save(model, typed=TYPED):
        file = tmp_path / "typed.toml"
        file.write_bytes(typed.encode())
        statics.save(model, file)
        assert statics.load(file) == model
        assert not caplog.records
        return file.read_bytes().decode()

    return save


def with_parts(*parts):
    return replace(MODEL, parts=parts)


def comments_by_name(text):
    """For each part, the word in the "# about" comment above it, if it has one."""
    found = re.findall(r"(?s)(?:# about (\w+)\n)?\[\[Part\]\].*?name = .(\w+)", text)
    return {name: about for about, name in found}


@pytest.mark.parametrize(
    "typed", [TYPED, TYPED.rstrip(), TYPED.replace("\n", "\r\n"), f"\ufeff{TYPED}"]
)
def test_an_unchanged_model_saves_to_the_same_text(saved, typed):
    assert saved(MODEL, typed) == typed


@pytest.mark.parametrize(
    ("changes", "before", "after"),
    [
        ({"thickness": 1.1}, "thickness = 0.90", "thickness = 1.1"),
        ({"span": 8.5}, "Span   = 8 ", "Span   = 8.5 "),
        ({"origin": (0, 5.5)}, "[ 0, 5 ]", "[ 0, 5.5 ]"),
        ({"name": "nave"}, "'arch'", '"nave"'),
        ({"depth": 3.0}, "2e1\n", "2e1\ndepth = 3.0\n"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_only_a_changed_value_is_rewritten(saved, changes, before, after, line_end):
    model = with_parts(replace(ARCH, **changes), WEST, EAST)
    expected = TYPED.replace(before, after).replace("\n", line_end)
    assert saved(model, TYPED.replace("\n", line_end)) == expected


def test_the_corners_of_an_outline_keep_their_comments(saved):
    moved = replace(WEST, outline=[(-2.5, 0), *WEST.outline[1:]])
    assert saved(with_parts(ARCH, moved, EAST)) == TYPED.replace("[-2, 0]", "[-2.5, 0]")
    more = replace(WEST, outline=[WEST.outline[0], (-1, 0), *WEST.outline[1:]])
    text = saved(with_parts(ARCH, more, EAST))
    assert "[-2, 0],  # toe\n    [-1.0, 0.0],\n    [0, 0],   # heel\n" in text


def test_a_value_that_has_gone_leaves_its_comment(saved):
    assert saved(replace(MODEL, friction=None)) == TYPED.replace("friction", "# friction")


def test_a_removed_part_takes_only_its_own_comments(saved):
    own = TYPED[TYPED.index("\n# about arch") : TYPED.index("\n# about lamp")]
    assert saved(with_parts(WEST, EAST)) == TYPED.replace(own, "")


def test_a_part_that_is_renamed_and_changed_keeps_its_comment(saved):
    text = saved(with_parts(ARCH, replace(WEST, name="tower", depth=1.0, unit_weight=22), EAST))
    assert comments_by_name(text) == {"arch": "arch", "tower": "west", "east": "east"}


def test_a_new_part_does_not_inherit_from_a_removed_one(saved):
    new = replace(WEST, name="new", outline=[(20, 0), (21, 0), (21, 1)])
    text = saved(with_parts(ARCH, EAST, new))
    assert comments_by_name(text) == {"arch": "arch", "east": "east", "new": ""}


def test_tables_come_and_go(saved):
    stone = Material(name="tufa", unit_weight=14)
    model = replace(MODEL, materials=[stone], loads=(), view=View(band=True), lesson=None)
    text = saved(model)
    assert text.endswith("\n\n[view]\nband = true\n\n# The end.\n")
    assert "lamp" not in text
    empty = saved(Model(parts=()))
    assert empty.startswith("# Lesson 3")
    assert saved(on_piers(), empty).startswith("# Lesson 3")


def test_braces_and_dotted_keys_stay_as_they_were_typed(saved):
    typed = """\
format = 1
view.band = true  # dotted
weather = {rule="din"}  # braces
load = [
  {at = [1, 1], force = [0, -1]},  # first
  {at = [2, 1], force = [0, -2]},  # second
]
part = []
""".replace("din", Weather().rule)
    model = from_text(typed)
    second = replace(model.loads[1], force=(0, -3))
    text = saved(replace(model, loads=[second], view=View(band=True, chain=True)), typed)
    expected = typed.replace("# dotted\n", "# dotted\nview.chain = true\n").replace("-2", "-3.0")
    assert text == re.sub(".*# first\n", "", expected)


def test_an_underlay_keeps_its_typed_path_while_that_is_right(tmp_path):
    underlay = Underlay(file="scan.png", corners=rectangle(0, 0, 4, 3))
    model = Model(parts=(), underlay=underlay)
    typed = to_text(model).replace('"scan.png"', r"'.\scan.png'")
    file = tmp_path / "a.toml"
    file.write_text(typed)
    statics.save(statics.load(file), file)
    assert file.read_text() == typed
    (tmp_path / "below").mkdir()
    save_like(Original(typed), statics.load(file), tmp_path / "below/a.toml")
    assert '"../scan.png"' in (tmp_path / "below/a.toml").read_text()


@pytest.mark.parametrize("old", ["", "not = [toml", "format = 2", "\0\1\2"])
def test_a_file_that_holds_no_model_is_replaced(tmp_path, caplog, old):
    file = tmp_path / "a.toml"
    file.write_text(old)
    statics.save(MODEL, file)
    assert file.read_text(encoding="utf-8") == to_text(MODEL)
    had_words = "=" in old
    assert ("comments are not kept" in caplog.text) == had_words


@pytest.mark.parametrize("edited", [lambda *_: TYPED, lambda *_: "[", lambda *_: 1 / 0])
def test_a_merge_that_goes_wrong_gives_way_to_the_plain_form(tmp_path, monkeypatch, caplog, edited):
    monkeypatch.setattr(merging, "edited", edited)
    model = replace(MODEL, title="Changed")
    save_like(Original(TYPED), model, tmp_path / "a.toml")
    assert (tmp_path / "a.toml").read_text(encoding="utf-8") == to_text(model)
    assert "plain form" in caplog.text


def test_any_shipped_model_can_be_saved_over_another(saved):
    for old, new in zip(SHIPPED, SHIPPED[1:] + SHIPPED[:1], strict=True):
        typed = "# Mine.\n" + old.read_text(encoding="utf-8")
        assert saved(statics.load(new), typed).startswith("# Mine.\n")


def test_importing_the_engine_does_not_load_tomlkit():
    code = "import sys, statics; sys.exit('tomlkit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


EDITS = st.tuples(
    st.sampled_from(["rename", "reweigh", "reshape", "add", "remove", "move", "load", "undo"]),
    st.integers(0, 20),
)


@given(st.lists(EDITS, max_size=12))
def test_each_comment_stays_with_its_part_through_any_edits(tmp_path_factory, edits):
    """Each part is paired here with the word in its comment, which a new part does not have."""
    history = [[(part, part.name) for part in MODEL.parts]]
    versions = [MODEL]
    for step, (edit, number) in enumerate(edits, start=1):
        pairs = list(history[-1])
        loads = versions[-1].loads
        index = number % max(len(pairs), 1)
        if edit == "undo":
            pairs = history[number % len(history)]
        elif edit == "load":
            loads = (PointLoad(at=(4, 9.9), force=(0, -step)), *loads[number % 2 :])
        elif edit == "add" or not pairs:
            pairs.insert(index, (block(f"new{step}", 20, 0, 21, step), ""))
        elif edit == "remove":
            del pairs[index]
        elif edit == "move":
            pairs.append(pairs.pop(index))
        else:
            part, about = pairs[index]
            changes = {"name": f"renamed{step}"} if edit == "rename" else {"unit_weight": step}
            if edit == "reshape" and hasattr(part, "outline"):
                corners = [(0, 0), (step, 0), (step, 1), (1, 2), (0, 2)]
                changes = {"outline": corners[: 3 + number % 3]}
            pairs[index] = replace(part, **changes), about
        history.append(pairs)
        versions.append(replace(MODEL, parts=[part for part, _ in pairs], loads=loads))

    file = tmp_path_factory.mktemp("typed") / "a.toml"
    save_like(Original(TYPED), versions[-1], file, versions)
    text = file.read_text(encoding="utf-8")
    assert from_data(toml_text.parse(text)) == versions[-1]
    assert comments_by_name(text) == {part.name: about for part, about in history[-1]}
    for comment in ("# Lesson 3", "# dry stone", "# ---- The masonry", "# easy", "# The end."):
        assert text.count(comment) == 1


def test_a_file_in_another_code_page_keeps_its_bytes(tmp_path):
    file = tmp_path / "a.toml"
    comment = "# Łuk żółty\n".encode("cp1250")
    file.write_bytes(comment + to_text(MODEL).encode("ascii", "ignore"))
    changed = replace(statics.load(file), friction=0.55)
    statics.save(changed, file)
    assert file.read_bytes().startswith(comment)
    assert statics.load(file) == changed
    # A letter that the code page lacks is never lost.
    statics.save(replace(changed, title="Αψίδα"), file)
    assert statics.load(file).title == "Αψίδα"
