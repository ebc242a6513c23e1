"""Graphic statics step by step, the hanging chain, and the tasks of lessons."""
