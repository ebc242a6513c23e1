"""A slow second opinion: the textbook equilibrium matrix, and plain bisection.

It shares the stones and loads with the engine, and nothing of how they are solved.
"""

import highspy
import numpy as np


def _programme(result, factor):
    """Unknowns: a compression at each end of each shrunken joint, and its shear."""
    assembly, equilibrium = result.assembly, result.limits.equilibrium
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    sums = [[0.0, 0.0, 0.0] for _ in assembly.weight]
    across = []
    for (first, last), sides in zip(assembly.ends, assembly.sides, strict=True):
        along = (last - first) / np.linalg.norm(last - first)
        normal, middle = np.array([along[1], -along[0]]), (first + last) / 2
        one, other, shear = highs.addVariable(), highs.addVariable(), highs.addVariable(lb=-np.inf)
        if result.model.friction is not None:
            highs.addConstr(shear <= result.model.friction * (one + other))
            highs.addConstr(-shear <= result.model.friction * (one + other))
        off = (last - middle) / factor
        forces = (one, normal, middle - off), (other, normal, middle + off), (shear, along, middle)
        across.append(sum(float(way[0]) * size for size, way, _ in forces))
        for stone, sign in zip(sides, (-1, 1), strict=True):
            for size, way, at in forces if stone >= 0 else ():
                x, y = at - assembly.centre
                for k, share in enumerate((*way, x * way[1] - y * way[0])):
                    if abs(share) > 1e-9:
                        sums[stone][k] += float(sign * share) * size
    nothing = highs.addVariable(ub=0.0)
    for equations, load in zip(sums, equilibrium.load, strict=True):
        for equation, given in zip(equations, load, strict=True):
            highs.addConstr(equation + nothing == -float(given))
    return highs, across


def fits(result, factor):
    highs, _ = _programme(result, factor)
    highs.run()
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


def thrust(result, name, sign):
    """The least (sign 1) or greatest (sign -1) horizontal force at the part's left end."""
    highs, across = _programme(result, 1.0)
    member = result.assembly.member(name)
    end = zip(member.joints[member.cut == 0], member.sense[member.cut == 0], strict=True)
    highs.minimize(sum(sign * float(sense) * across[joint] for joint, sense in end))
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return -sign * np.inf
    return sign * highs.getObjectiveValue()
