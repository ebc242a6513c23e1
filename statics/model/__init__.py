"""The model and its small records: all that a file holds."""
