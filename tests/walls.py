"""Walls of single blocks in running bond, as Ferris and Tin-Loi laid them."""

import itertools

import numpy as np

from statics import Block, Model, Support


def running_bond(wide, high, length=0.4, height=0.2, friction=0.65, without=None):
    """The first course, and every other, ends in half blocks. `without` is a box left open."""
    left, bottom, right, top = np.round(without or (0, 0, 0, 0), 9)
    blocks = []
    for course in range(high):
        low, up = round(course * height, 9), round((course + 1) * height, 9)
        joints = ((np.arange(wide + 2) - 0.5 * (1 - course % 2)).clip(0, wide) * length).round(9)
        is_cut = bottom < (low + up) / 2 < top
        joints = np.unique([*joints, left, right] if is_cut else joints).tolist()
        for start, end in itertools.pairwise(joints):
            if not (is_cut and left < (start + end) / 2 < right):
                outline = [(start, low), (end, low), (end, up), (start, up)]
                blocks.append(Block(name=f"b{len(blocks)}", outline=outline, unit_weight=20))
    floor = Support(line=[(-1, 0), (wide * length + 1, 0)])
    return Model(parts=blocks, supports=[floor], friction=friction)
