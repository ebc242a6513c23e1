"""Pin-jointed frames in two and three dimensions, and elastic ribs."""
