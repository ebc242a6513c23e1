"""Lays piers and walls in single stones. `in_stones` is the edit, and the rest are its steps."""
