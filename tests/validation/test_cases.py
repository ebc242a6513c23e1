"""Models and drawings in tests/cases, each beside the figures that `check --json` must give.

NAME.json maps a dotted path in the result to its value. It may also hold `import`, the flags that
a drawing needs; `tolerance`, which is 0.2 % if left out; `count`, the number of parts; and `green`,
whether it stands with no doubts.
"""

import functools
import json
from pathlib import Path

import pytest

from thrustline.cli import main

CASES = sorted((Path(__file__).parents[1] / "cases").glob("*.json"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_case(case, tmp_path, capsys):
    answers = json.loads(case.read_text())
    flags, tolerance = answers.pop("import", []), answers.pop("tolerance", 2e-3)
    (source,) = (path for path in case.parent.glob(f"{case.stem}.*") if path != case)
    model = source if source.suffix == ".toml" else tmp_path / "imported.toml"
    if model != source:
        assert main(["import", str(source), str(model), *flags]) == 0
        capsys.readouterr()
    status = main(["check", str(model), "--json"])
    printed = json.loads(capsys.readouterr().out)
    assert status == (0 if printed["stands"] else 1)
    printed["count"] = len(printed["parts"])
    printed["green"] = printed["stands"] and not printed["doubts"]
    for path, right in answers.items():
        keys = [int(key) if key.isdigit() else key for key in path.split(".")]
        ours = functools.reduce(lambda table, key: table[key], keys, printed)
        wanted = pytest.approx(right, rel=tolerance) if isinstance(right, float) else right
        assert ours == wanted, path
