"""Mechanics on plain numbers, with no model: plans and kerns, frames, vaults and weather."""
