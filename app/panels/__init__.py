"""The panels around the diagrams."""
