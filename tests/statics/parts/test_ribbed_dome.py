"""The table of a ribbed dome's members."""

import pytest

from statics import RibbedDome, Weather
from statics.mechanics.frames.skeleton import Skeleton
from statics.parts.framed import framed_of

# Each rib is 5 m long and rises 4 m, so a quarter of the lantern puts −10·5/4 kN in it.
DOME = RibbedDome(name="dome", ribs=4, rings=[(1, 4), (4, 0)], lantern=40, weight=0, live=0)
RIB = -12.5


@pytest.mark.parametrize(
    ("solved", "exact"),
    [
        ((True, True), (RIB, RIB, RIB)),
        ((True, False), (RIB, None, None)),
        ((False, True), (None, RIB, RIB)),
        ((False, False), (None, None, None)),
    ],
)
def test_the_table_keeps_every_column_when_the_frame_gives_way(monkeypatch, solved, exact):
    """The frame is solved under its dead load, and then with live load on one side."""
    answers = iter(solved)
    solve = Skeleton.solve
    monkeypatch.setattr(
        Skeleton, "solve", lambda frame, loads: solve(frame, loads) if next(answers) else None
    )
    findings = framed_of(DOME).findings({}, Weather())
    assert [row[0] for row in findings.rows] == ["rib 1", "ring 1", "ring 2", "diagonal 1"]
    assert {len(row) for row in findings.rows} == {len(findings.columns)}
    assert findings.rows[0][1:] == pytest.approx((RIB, 0, 0, *exact, None, None))
