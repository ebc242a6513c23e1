"""What a verdict takes on trust, and what could overturn it."""
