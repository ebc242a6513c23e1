"""Models in tests/cases, each beside the figures that `check --json` must give, within 0.2 %."""

import functools
import json
from pathlib import Path

import pytest

from app.cli import main

CASES = sorted((Path(__file__).parents[1] / "cases").glob("*.toml"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_case(case, capsys):
    answers = json.loads(case.with_suffix(".json").read_text())
    assert main(["check", str(case), "--json"]) == (0 if answers["stands"] else 1)
    printed = json.loads(capsys.readouterr().out)
    for path, right in answers.items():
        keys = [int(key) if key.isdigit() else key for key in path.split(".")]
        ours = functools.reduce(lambda table, key: table[key], keys, printed)
        assert ours == (pytest.approx(right, rel=2e-3) if isinstance(right, float) else right), path
