"""Chooses between the two paths: dense for an assembly with few loops, and sparse for many."""

from statics.base.lazy import kept_with_first
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Equilibrium, Forces
from statics.masonry.loop_equilibrium import LoopEquilibrium
from statics.masonry.sparse_equilibrium import SparseEquilibrium
from statics.masonry.tie_break import SparseTieBreak, TieBreak
from statics.masonry.tree import redundants_of
from statics.solvers.least_ratio import Ratios
from statics.solvers.linear import Programme
from statics.solvers.rows import LazyLimits, Rows
from statics.solvers.sparse import SparseProgramme
from statics.solvers.sparse_ratio import SparseRatios

# With more redundant forces than this, the sparse path is the quicker.
MOST_DENSE = 75


def has_many_loops(assembly: Assembly) -> bool:
    return redundants_of(assembly) > MOST_DENSE


def equilibrium_of(assembly: Assembly, forces: Forces) -> Equilibrium:
    """All the states in which each stone's joints and bars balance the forces on it."""
    kind = SparseEquilibrium if has_many_loops(assembly) else LoopEquilibrium
    return kind.of(assembly, forces)


def programme_on(equilibrium: Equilibrium) -> Programme | SparseProgramme:
    balance = equilibrium.balance
    return Programme() if balance is None else SparseProgramme(balance)


def ratios_on(
    equilibrium: Equilibrium,
    numerators: Rows,
    denominators: Rows,
    limits: Rows,
    lazy_limits: LazyLimits | None,
    bounded: bool = False,
) -> Ratios:
    given = numerators, denominators, limits, equilibrium.noise, lazy_limits, bounded
    balance = equilibrium.balance
    return Ratios(*given) if balance is None else SparseRatios(*given, balance=balance)


@kept_with_first
def tie_break_of(equilibrium: Equilibrium) -> TieBreak | SparseTieBreak:
    """It is large, and the same for all the limits on one equilibrium."""
    balance = equilibrium.balance
    return TieBreak(equilibrium) if balance is None else SparseTieBreak(equilibrium, balance)
