import os
import tracemalloc
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import statics
from statics import Model, ModelError, Support, View
from statics.formats.reader import from_text
from statics.formats.writer import to_text
from tests.models import on_piers
from thrustline.base.examples import examples

CLEAN = """format = 1
title = "Chœur – Südseite"

[[part]]
kind = "arch"
name = "nave"
shape = "circular"
span = 9.0
rise = 4.5
thickness = 0.8
voussoirs = 24
unit_weight = 20.0

[[load]]
at = [2.0, 4.6]
force = [0.0, -10.0]
"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "nave.toml"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_usual_encoding_reads_the_same(file, encoding, ending):
    file.write_bytes(CLEAN.replace("\n", ending).encode(encoding))
    assert statics.load(file) == from_text(CLEAN)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ('"circular"', '" Circular"'),
        ('"arch"', '"ARCH"'),
        ('"nave"', "“nave”"),
        ("span = 9.0", "Span\u00a0= 9"),
        ("unit_weight", "unit-weight"),
        ("-10.0", "−10"),
        ("0.8", ".8"),
        ("24", "24.0"),
        ("[[part]]", "[[Part]]"),
    ],
)
def test_other_spellings_read_the_same(clean, typed):
    assert from_text(CLEAN.replace(clean, typed)) == from_text(CLEAN)


@pytest.mark.parametrize(
    ("clean", "typed", "words"),
    [
        ("thickness", "thicknes", ["line 10", 'part "nave"', 'nearest is "thickness"']),
        ("kind", "knid", ["line 5", 'nearest is "kind".']),
        ("[[load]]", "[[loads]]", ['nearest is "load"']),
        ("[[part]]", "[part]", ["[[part]]"]),
        ("force", "forse", ["line 16", "load 1", 'nearest is "force"']),
        ('"circular"', '"circle"', ["line 7", 'nearest is "circular"']),
        ('"circular"', "circular", ["line 7", 'Write "circular"']),
        ("0.8", "0,8", ["line 10", "decimal comma", "0.8"]),
        ("0.8", '"0,8"', ["line 10", "decimal comma", "0.8"]),
        ("[2.0, 4.6]", "[2,0, 4,6]", ["line 15", "not a comma"]),
        ("[2.0, 4.6]", "[\n  2.0\n  4.6,\n]", ["line 17", "comma or a closing ] is missing"]),
        ("[2.0, 4.6]", "[2.0, 4.6", ["line 16", "closing ] is missing before"]),
        ("[2.0, 4.6]", "[\n  { x = two },\n]", ["line 16", 'other = "text"']),
        ("thickness", "ring thickness", ["line 10", "no plain key"]),
        ("0.8", "0.8 m", ["line 10", "number alone"]),
        ("0.8", "-0.8", ["line 10", "thickness is -0.8", "greater than 0"]),
        ("0.8", "nan", ["line 10", "thickness is nan"]),
        ("9.0", "inf", ["line 8", "span is inf"]),
        ("9.0", "true", ["line 8", "Write a number"]),
        ("24", "2.5", ["line 11", "whole number"]),
        ("24", "5001", ["line 11", "5,000"]),
        ("span = 9.0\n", "", ["line 4", "span is missing"]),
        ("rise = 4.5\n", "", ["rise is 0 or missing"]),
        ("rise = 4.5\n", "rise = 4.5\nrise = 4\n", ["line 10", "twice"]),
        ("rise = 4.5\n", "rise = 4.5\nfriction = 0.5\n", ["line 10", "above the first"]),
        ("format = 1", "format = 2\nnovelty = 1", ["line 1", "newer", "Upgrade"]),
        ("format = 1", "", ["format is missing"]),
        ("-10.0]\n", "-10", ["ends in the middle"]),
    ],
)
def test_a_fault_is_named_with_its_place_and_mend(file, clean, typed, words):
    file.write_text(CLEAN.replace(clean, typed), encoding="utf-8")
    with pytest.raises(ModelError) as refusal:
        statics.load(file)
    for word in [str(file), *words]:
        assert word in str(refusal.value)


def test_limits_are_refused_before_anything_is_allocated(file):
    part = CLEAN[CLEAN.index("[[part]]") : CLEAN.index("[[load]]")].replace("24", "5000")
    many = "format = 1\n" + "".join(part.replace("nave", f"n{i}") for i in range(50))
    for text, word in ((many, "10,000 stones"), ("#" * 10_000_001, "10 MB")):
        file.write_text(text)
        tracemalloc.start()
        with pytest.raises(ModelError, match=word):
            statics.load(file)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 500_000


VALUES = st.sampled_from(
    [
        "0",
        "-1",
        "1e-300",
        "1e300",
        "9" * 400,
        '""',
        '"x"',
        "[]",
        "[[1]]",
        "{a=1}",
        "1979-05-27",
        "[",
        '"\\u0000"',
    ]
)


@given(st.integers(0, 15), VALUES)
def test_any_value_anywhere_is_read_or_clearly_refused(line, value):
    lines = CLEAN.split("\n")
    lines[line] = f"{lines[line].partition(' =')[0].strip('[]') or 'view'} = {value}"
    try:
        read = from_text("\n".join(lines))
    except ModelError as error:
        message = str(error)
    else:
        message = statics.analyse(read).verdict
    assert message.endswith(".")
    assert len(message) < 400


def test_a_saved_file_is_pleasant_and_whole(file):
    whole = replace(
        on_piers(),
        title='A "quoted" \\ title\nin two lines',
        supports=[Support(line=[(0, 0), (1, 0)])],
        view=View(line="least", band=True),
    )
    statics.save(whole, file)
    assert statics.load(file) == whole
    assert "outline = [[-2.0, 0.0], [0.0, 0.0], [0.0, 5.0], [-2.0, 5.0]]\n" in file.read_text()


def test_a_long_outline_has_a_point_on_each_line():
    outline = [(i / 7, (i / 7) ** 2) for i in range(9)]
    text = to_text(statics.Model(parts=[statics.Block(name="b", outline=outline, unit_weight=20)]))
    assert "\n    [1.0, 1.0],\n" in text


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_failed_save_leaves_the_old_file_whole(file, monkeypatch, step):
    def full(*_):
        raise OSError(28, "No space left on device")

    file.write_text("old")
    monkeypatch.setattr(os, step, full)
    with pytest.raises(OSError, match="No space"):
        statics.save(on_piers(), file)
    assert file.read_text() == "old"
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.skipif(os.name == "nt", reason="links and modes as on POSIX")
def test_saving_keeps_links_and_permissions(file):
    file.write_text("old")
    file.chmod(0o640)
    link = file.with_name("link.toml")
    link.symlink_to(file)
    statics.save(on_piers(), link)
    assert link.is_symlink()
    assert (file.stat().st_mode & 0o777, statics.load(file)) == (0o640, on_piers())
    file.chmod(0o440)
    with pytest.raises(PermissionError, match="read-only"):
        statics.save(on_piers(), file)


def test_a_stray_letter_is_read_and_another_code_page_is_refused(file):
    file.write_bytes(CLEAN.encode().replace("ü".encode(), b"\xfc"))
    assert statics.load(file) == from_text(CLEAN)
    file.write_bytes(CLEAN.replace("Chœur – Südseite", "Главный неф").encode("cp1251"))
    with pytest.raises(ModelError, match=r"line 2 .* UTF-8"):
        statics.load(file)


@pytest.mark.parametrize(
    "made", [*examples().values(), Model(parts=())], ids=lambda made: made.title
)
def test_every_kind_of_part_is_saved_whole(made):
    assert from_text(to_text(made)) == made
