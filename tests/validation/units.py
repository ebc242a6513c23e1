"""The handbooks' units, in kN and MPa. Their kg is a force, under standard gravity."""

KG = 9.80665e-3
KG_PER_CM2 = 9.80665e-2
