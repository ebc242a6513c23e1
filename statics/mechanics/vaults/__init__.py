"""The weight and thrust of a cross vault: by slicing, and from Mohrmann's table."""
