"""Paints a drawing. The screen and every export share it."""
