"""A model in each combination of its loads, and its collapse."""
