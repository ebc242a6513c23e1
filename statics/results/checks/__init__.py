"""The handbook's checks of a state: kern, stress, friction, overturning and soil."""
