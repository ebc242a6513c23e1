"""The section and its force diagram, as plain geometry."""
