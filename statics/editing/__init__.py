"""Every edit that the window offers, as a function from a model to a model."""
