"""Vaults and domes: as thrust networks, by slicing, and from Mohrmann's table."""
