"""The only code that calls a solver: HiGHS for linear programmes, and DAQP for quadratic ones.

A vector `x` is the unknowns followed by a 1. A *row* is then any linear function of the unknowns,
with its constant last, and *limits* are rows that must satisfy `limits @ x <= 0`.
"""
