import json
import os
import subprocess
import sys
from dataclasses import replace
from importlib import metadata
from pathlib import Path
from xml.etree import ElementTree

import highspy
import pytest
from PySide6.QtGui import QColor, QImage

import statics
from tests.models import model
from thrustline.base import examples
from thrustline.base.theme import LIGHT
from thrustline.cli import main

linux = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="about Linux displays")


@pytest.fixture
def file(tmp_path):
    statics.save(replace(model(), title='<b>Nef & "chœur"</b>'), tmp_path / "nave.toml")
    return tmp_path / "nave.toml"


def run(*words, code="from thrustline.cli import main; raise SystemExit(main())", **environment):
    """In a process of its own, with no display."""
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    kept = {key: value for key, value in os.environ.items() if key not in hidden}
    command, root = [sys.executable, "-c", code, *map(str, words)], Path(__file__).parents[2]
    return subprocess.run(
        command, env=kept | environment, cwd=root, capture_output=True, text=True, timeout=60
    )


def test_it_prints_its_version():
    done = run("--version")
    assert (done.returncode, done.stdout.strip()) == (0, metadata.version("thrustline"))


def test_check_does_not_import_qt(file):
    code = "import sys; from thrustline.cli import main; main(); sys.exit('PySide6' in sys.modules)"
    done = run("check", file, code=code, PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, "")
    assert "Stands. Geometric safety factor 1.88" in done.stdout


@pytest.mark.parametrize(
    ("words", "status"),
    [(["examples"], 0), (["--help"], 0), (["--version"], 0), (["check", "thin.toml"], 1)],
)
def test_a_closed_pipe_changes_neither_the_status_nor_stderr(tmp_path, words, status):
    statics.save(model(thickness=0.1), tmp_path / "thin.toml")
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "thrustline", *words]
    done = subprocess.run(command, cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE, timeout=60)
    os.close(writing)
    assert (done.returncode, done.stderr) == (status, b"")


def test_import_over_a_typed_file_keeps_its_comments(tmp_path):
    drawing, out = tmp_path / "a.svg", tmp_path / "a.toml"
    drawing.write_text('<svg xmlns="http://www.w3.org/2000/svg"><rect width="2" height="5"/></svg>')
    out.write_text("# From the survey.\nformat = 1\npart = []\n")
    assert main(["import", str(drawing), str(out), "--unit", "m"]) == 0
    assert out.read_text().startswith("# From the survey.\n")
    assert len(statics.load(out).parts) == 1


def test_json_is_strict_and_the_reactions_carry_the_weight(file, capsys):
    statics.save(model(shape="flat", rise=0), file)
    assert main(["check", str(file), "--json"]) == 0
    figures = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert (figures["safety_factor"], figures["parts"]["arch"]["thrust_max"]) == (None, None)
    assert sum(each["force"][1] for each in figures["reactions"]) == pytest.approx(
        figures["weight"]
    )
    assert figures["reactions"][0]["force"][0] > 0


def test_bad_input_is_status_2_with_no_traceback(file, capsys):
    for words in (
        ["check", "absent.toml"],
        ["absent.toml"],
        ["export", str(file), "out.doc"],
        ["export", str(file), "no/where.svg"],
    ):
        assert main(words) == 2
        error = capsys.readouterr().err
        assert Path(words[-1]).name in error
        assert "Traceback" not in error


def test_a_solver_failure_is_neither_verdict(file, monkeypatch, capsys):
    statics.save(model(rise=3.456), file)
    monkeypatch.setattr(
        highspy.Highs, "getModelStatus", lambda _: highspy.HighsModelStatus.kUnknown
    )
    assert main(["check", str(file)]) == 3
    assert capsys.readouterr().out == ""


def test_svg_needs_no_display_and_keeps_text_as_text(file):
    done = run("export", file, file.with_suffix(".svg"))
    assert (done.returncode, done.stderr) == (0, "")
    root = ElementTree.parse(file.with_suffix(".svg")).getroot()
    texts = [each.text for each in root.iter() if each.tag.endswith(("}text", "}title"))]
    assert texts.count('<b>Nef & "chœur"</b>') == 2
    assert {"Stands.", "Section, 1:50", "Force diagram", "1 m", "20 kN"} <= set(texts)
    assert not [each for each in root.iter() if each.tag.endswith("}image")]


def test_png_has_the_line_in_both_diagrams(file, qapp):
    assert main(["export", str(file), str(file.with_suffix(".PNG"))]) == 0
    image = QImage(str(file.with_suffix(".PNG")))
    y, blue = image.height() // 2, QColor(LIGHT.thrust)
    found = [x / image.width() for x in range(image.width()) if image.pixelColor(x, y) == blue]
    assert min(found) < 0.3 < 0.66 < max(found)


@linux
def test_a_missing_display_is_named_before_qt_starts():
    done = run()
    assert done.returncode == 2
    assert "DISPLAY is not set" in done.stderr


def test_the_command_lists_the_examples_and_copies_them_over_nothing(tmp_path, capsys):
    assert main(["examples"]) == 0
    assert "Round arch" in capsys.readouterr().out
    (tmp_path / "01-round-arch.toml").write_text("mine")
    assert main(["examples", str(tmp_path)]) == 0
    assert "left as it is" in capsys.readouterr().out
    assert (tmp_path / "01-round-arch.toml").read_text() == "mine"
    assert statics.load(tmp_path / "03-bridge.toml") == examples.example("03-bridge.toml")
    assert main(["examples", str(tmp_path / "03-bridge.toml")]) == 2


def test_size_on_the_command_line(tmp_path, capsys):
    statics.save(model(), file := str(tmp_path / "a.toml"))
    asked = ["size", file, "--part", "arch", "--vary"]
    assert main([*asked, "thickness", "--factor", "2", "--json"]) == 0
    value = json.loads(capsys.readouterr().out)["value"]
    assert statics.analyse(model(thickness=value)).safety_factor == pytest.approx(2, rel=1e-5)
    assert main([*asked, "depth", "--factor", "2"]) == 1
    assert main(["size", file, "--part", "arc", "--vary", "depth"]) == 2
    assert 'nearest is "arch"' in capsys.readouterr().err
