"""The public records that an analysis gives."""
