"""The figures that these tests compare, kept for the tables of docs/validation.md."""

import functools

TABLES = {}


def _row(table, case, printed, ours, note=""):
    """`printed` is as its source has it. Returns `ours`, for the test to go on and judge."""
    TABLES.setdefault(table, {})[case] = printed, float(ours), note
    return ours


def rows_of(table):
    return functools.partial(_row, table)
