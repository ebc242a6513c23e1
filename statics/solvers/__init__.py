"""One wrapper for each solver, and the search for the least ratio."""
