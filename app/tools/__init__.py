"""What the pointer and the keys do on a diagram."""
