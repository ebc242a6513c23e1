"""Drawings for other programs, painted as the screen is."""
