"""Diagrams, studies and teaching, as plain geometry."""
