"""Rigid stones that meet in joints, and the states of equilibrium that they allow."""
