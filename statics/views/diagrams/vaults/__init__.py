"""The vault view: a network of thrust in three dimensions, or a cross vault's slices."""
