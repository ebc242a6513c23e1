"""Tracings of real arches go through the import with no mending.

The corners are those that Giovanni Castellazzi traced for the examples of aLoTiA (MIT licence),
in pixels and rounded. The sizes of a pixel are our own guess, and the safety factor hardly depends
on them. Each expected factor is from a separate linear programme over the joints as traced.
"""

import numpy as np
import pytest

from statics import analyse
from statics.editing.surveys.importing import imported
from tests.church import saved

# One stone a line: the x of each corner, and then the y.
COULOMB = """
697.48 791.70 780.39 696.54|34.06 35.00 218.71 194.22
697.11 781.03 742.70 702.29 651.53 679.50|193.11 219.01 279.09 325.71 288.42 245.94
576.94 616.31 652.57 702.29 650.49 597.66|358.87 330.89 287.38 326.75 368.19 399.27
478.52 529.28 575.90 595.59 540.68 485.77|395.13 383.73 358.87 400.31 421.03 432.42
422.38 477.97 485.51 423.33|401.48 396.77 432.57 437.28
370.57 422.38 422.38 363.03|398.66 402.42 437.28 434.46
273.39 318.97 370.77 364.56 306.54 247.49|358.87 385.80 398.24 435.53 423.10 398.24
197.76 226.77 273.39 248.52 198.79 148.03|290.49 324.68 358.87 397.20 373.37 328.82
144.92 165.64 196.72 145.96 102.45 63.08|193.11 242.83 290.49 329.86 284.27 215.90
44.59 143.52 143.52 61.55|27.07 29.90 192.88 215.49
"""
NOTRE_DAME_FLYER = """
317.96 443.23 438.71 438.07 308.92 317.31|0.5 0.5 57.00 106.08 71.85 33.11
309.64 438.11 427.78 428.52 388.65 303.74|71.07 105.77 136.78 171.49 170.01 99.13
276.42 292.66 303.74 389.38 347.30 321.46|162.63 132.35 98.39 170.01 195.11 209.88
321.46 277.16 238.02 218.09 249.10 276.42|210.62 237.94 262.30 236.46 203.23 161.89
158.28 188.55 218.09 238.76 205.54 171.57|278.55 260.09 235.72 261.56 282.24 303.65
97.00 130.23 158.28 171.57 139.09 111.77|304.39 291.84 277.81 303.65 323.58 339.83
63.04 81.49 97.00 111.77 91.09 75.59|313.99 311.03 305.13 339.83 351.64 361.24
42.36 62.30 77.06 51.22 50.48 41.62|313.25 313.99 361.98 376.01 361.24 361.24
"""


@pytest.mark.parametrize("kind", ["block", "auto"])
@pytest.mark.parametrize(
    ("tracing", "pixel", "factor", "doubts"),
    [(COULOMB, 0.01, 1.79, []), (NOTRE_DAME_FLYER, 0.02, 4.97, ["assumed ground"])],
    ids=["Coulomb's arch", "a flyer of Notre-Dame, without its wall"],
)
def test_a_tracing(tracing, pixel, factor, doubts, kind, tmp_path):
    lines = [line.split("|") for line in tracing.strip().splitlines()]
    stones = [np.array([x.split(), y.split()], dtype=float).T * pixel for x, y in lines]
    file = saved(tmp_path / "tracing.dxf", [np.vstack([stone, stone[:1]]) for stone in stones])
    result = analyse(imported(file, kind)[0])
    assert result.safety_factor == pytest.approx(factor, rel=0.01)
    assert (len(result.reactions), [doubt.kind for doubt in result.doubts]) == (2, doubts)
