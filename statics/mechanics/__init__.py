"""Figures in, figures out: plans and kerns, frames, vaults, materials and the weather."""
