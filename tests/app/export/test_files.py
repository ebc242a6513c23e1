"""Each exported file is read back by another library, and measured."""

import csv
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pypdfium2
import pytest
from scipy import ndimage

import statics
from statics import Model
from tests.app.pdf import text_of
from tests.models import model, pier, roofed
from thrustline.cli import main

HOSTILE = "=1+1 <b>&amp; %%d Öl"
NAMED = replace(model(name=HOSTILE), title=HOSTILE)


def run(tmp_path, made, command, name, *flags):
    statics.save(made, tmp_path / "a.toml")
    assert main([command, str(tmp_path / "a.toml"), str(tmp_path / name), *flags]) == 0
    return tmp_path / name


def stone_in_mm(path):
    """The size of the page, and of what is the colour of stone on it."""
    with pypdfium2.PdfDocument(path) as document:
        pixels = (
            document[0]
            .render(scale=10 * 25.4 / 72, rev_byteorder=True)
            .to_numpy()[..., :3]
            .astype(int)
        )
    stone = np.abs(pixels - (0xDD, 0xD3, 0xC0)).max(axis=2) < 3
    stone = ndimage.binary_opening(stone, iterations=5)  # rules are nearly that colour
    spans = (np.flatnonzero(stone.any(axis=axis)) for axis in (0, 1))
    return np.array(pixels.shape[1::-1]) / 10, [np.ptp(each) / 10 for each in spans]


def test_a_pdf_at_1_to_100_measures_true(tmp_path):
    wall = Model(parts=[pier("wall", 0, 0, 12, 9, courses=1)])
    out = run(tmp_path, wall, "export", "a.pdf", "--scale", "1:100", "--sheet", "a4")
    page, stone = stone_in_mm(out)
    assert page == pytest.approx((297, 210), abs=0.3)
    assert stone == pytest.approx((119.6, 89.6), abs=0.2)  # less the width of its outline
    assert all(words in text_of(out) for words in ("Section, 1:100", " m", " kN"))


def test_an_svg_has_the_size_of_its_sheet_and_a_scale_that_does_not_fit_is_refused(
    tmp_path, capsys
):
    root = ElementTree.parse(run(tmp_path, NAMED, "export", "a.svg", "--scale", "50")).getroot()
    assert float(root.get("width").removesuffix("mm")) / float(
        root.get("viewBox").split()[2]
    ) == pytest.approx(25.4 / 96, rel=1e-4)
    assert HOSTILE in "".join(root.itertext())
    assert main(["export", str(tmp_path / "a.toml"), str(tmp_path / "b.svg"), "--scale", "10"]) == 2
    assert "does not fit" in capsys.readouterr().err


def test_dxf_is_in_true_units_on_named_layers(tmp_path):
    made = replace(NAMED, view=statics.View(units="mm"))
    document = ezdxf.readfile(run(tmp_path, made, "export", "a.dxf"))
    assert document.units == 4
    assert not document.audit().has_errors
    assert {"STONES", "JOINTS", "THRUST", "GROUND", "FORCES", "TEXT"} <= {
        x.dxf.name for x in document.layers
    }
    stones = document.modelspace().query("*[layer=='STONES']")
    assert np.ptp([point[0] for each in stones for point in each]) == pytest.approx(9800)
    assert HOSTILE.replace("%%", "%%%%%%") in [
        each.dxf.text for each in document.modelspace().query("TEXT")
    ]


def test_csv_has_every_joint_and_no_formula(tmp_path):
    text = run(tmp_path, NAMED, "export", "a.csv").read_text(encoding="utf-8-sig")
    rows = list(csv.DictReader(text.splitlines()))
    joints = statics.analyse(NAMED).parts[HOSTILE].joints
    assert [float(row["Normal, kN"]) for row in rows] == pytest.approx([x.normal for x in joints])
    assert {row["Part"] for row in rows} == {"'" + HOSTILE}


def test_the_report_has_all_that_a_checker_needs(tmp_path):
    made = replace(roofed(), title=HOSTILE)
    text, result = text_of(run(tmp_path, made, "report", "a.pdf")), statics.analyse(made)
    wanted = (
        "Inputs",
        "Loads",
        "Governing joints",
        "Assumptions",
        "Thrustline 0.",
        "σ = ",
        "Sum 0 0 0",
    )
    for words in (HOSTILE, result.verdict[:40], *wanted, *result.combinations):
        assert words in text
    assert text.count("Sum 0 0 0") == len(result.combinations)
    assert "Does not stand" in text_of(run(tmp_path, model(thickness=0.2), "report", "b.pdf"))
