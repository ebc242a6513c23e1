"""Geometry to safety factor, against compas_cra. Run: python -m tests.benchmarks.engine"""

import contextlib
import io
import sys

import statics
from tests.benchmarks.timing import medians

VOUSSOIRS, TARGET = 60, 50


def rise(number):
    return 4.5 - number / 1000  # a new arch every time, so nothing comes from a cache


def ours(number, voussoirs=VOUSSOIRS):
    arch = statics.Arch(
        name="a", span=9.1, rise=rise(number), thickness=0.9, voussoirs=voussoirs, unit_weight=20
    )
    assert statics.analyse(statics.Model(parts=[arch])).safety_factor > 1


def theirs(number):
    from compas_cra.algorithms import assembly_interfaces_numpy
    from compas_cra.equilibrium import rbe_solve
    from compas_cra.geometry import Arch

    with contextlib.redirect_stdout(io.StringIO()):
        arch = Arch(height=rise(number), span=9.1, thickness=0.9, depth=1, num_blocks=VOUSSOIRS)
        assembly = arch.assembly()
        assembly_interfaces_numpy(assembly, nmax=10, amin=1e-2, tmax=1e-2)
        rbe_solve(assembly, mu=0.7, density=1)


def main():
    own, rival = medians([ours, theirs], turns=10, repeats=[20, 1])
    print(f"{VOUSSOIRS} voussoirs: Thrustline {own:.2f} ms, compas_cra {rival:.0f} ms")
    print(f"{rival / own:.0f} times faster (at least {TARGET})")
    for voussoirs in (600, 5000):
        (time,) = medians([lambda number, n=voussoirs: ours(number, n)], turns=10)
        print(f"{voussoirs} voussoirs: {time:.1f} ms, {time / own:.1f} times that of {VOUSSOIRS}")
    return rival / own < TARGET


if __name__ == "__main__":
    sys.exit(main())
