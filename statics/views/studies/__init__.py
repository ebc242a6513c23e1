"""Studies of collapse, each worked out as a film of scenes for a slider to run through."""
