"""Mechanics that needs no model: plans and kerns, frames, vaults, materials and load cases."""
