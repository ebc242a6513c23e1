"""How a failure of a solver is reported."""

import logging

from statics.base.errors import SolverError

_log = logging.getLogger(__name__)


def logged_failure(message: str) -> SolverError:
    """Log a failure, and return the error to raise.

    It is logged where it arises, since callers may catch it to show "No verdict".
    """
    _log.error("%s", message, stacklevel=2)
    return SolverError(message)
