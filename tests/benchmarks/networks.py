"""The round groin's least thickness and both thrusts from cold, against compas_tno.

Run: python -m tests.benchmarks.networks
"""

import contextlib
import io
import sys
import warnings

from statics.mechanics.vaults import patterns
from tests.benchmarks.timing import medians
from tests.networks import as_published, shell_of, thrust_over_weight
from thrustline.base.threads import algebra_on_one_thread

TARGET = 100
FOUND = {}


def ours(_):
    # A new pattern every time, so that its states of stress come from no cache.
    search = as_published(shell_of("cross"), patterns.grid.__wrapped__(14, patterns.at_corners))
    safest = search.safest()
    thrusts = [thrust_over_weight(search.extreme(sign, safest)) for sign in (1, -1)]
    FOUND["Thrustline"] = [safest.need * 0.5, *thrusts]


def theirs(_):
    from compas_tna.diagrams import FormDiagram
    from compas_tna.envelope import CrossVaultEnvelope
    from compas_tno.analysis import Analysis

    found = []
    for question in ("minthk", "minthrust", "maxthrust"):
        form = FormDiagram.create_cross(n=14)
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            analysis = getattr(Analysis, f"create_{question}_analysis")(form, CrossVaultEnvelope())
            analysis.apply_selfweight()
            analysis.apply_envelope()
            analysis.set_up_optimiser()
            analysis.run()
        weight = abs(sum(form.vertices_attribute("pz")))
        found.append(abs(analysis.optimiser.fopt) / (weight if found else 1))
    FOUND["compas_tno"] = found


def main():
    with algebra_on_one_thread():
        own, rival = medians([ours, theirs], turns=3, repeats=[10, 1])
    for name, (thickness, least, most) in FOUND.items():
        print(f"{name}: least thickness {thickness:.4f} m, T/W from {least:.3f} to {most:.3f}")
    print(f"Thrustline {own:.0f} ms, compas_tno {rival:.0f} ms")
    print(f"{rival / own:.0f} times faster (at least {TARGET})")
    return rival / own < TARGET


if __name__ == "__main__":
    sys.exit(main())
