"""Asks what the masonry should be, rather than whether it stands."""
