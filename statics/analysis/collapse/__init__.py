"""How much masonry can take, and how it moves when it falls."""
