"""The way that loads travel from part to part, and the polygon of forces on each part."""
