"""How each role is drawn. Roles differ in weight or shape as well as in colour."""

from dataclasses import dataclass, replace


@dataclass(frozen=True, eq=False)
class Ink:
    """How a role is drawn. Colours are named as in Theme, and sizes are in pixels."""

    line: str | None = None
    width: float = 1.0
    dashed: bool = False
    fill: str | None = None
    alpha: int = 255
    symbol: str = "dot"
    size: float = 3.0
    # The key of the drawing lists the role under this name.
    key: str = ""
    # How much labels shun it, from 0 to NEVER_COVERED. None goes by its width.
    shunned: int | None = None


NEVER_COVERED = 255

# Roles are painted in this order.
INKS = {
    "fill": Ink(fill="earth", shunned=1),
    "strip": Ink("rule", shunned=0),
    "surface": Ink("load"),
    "hatch": Ink("faint"),
    "dimension": Ink("joint", shunned=0),
    "tick": Ink("faint", symbol="slash", size=4),
    "web": Ink(fill="earth"),
    "loft": Ink("load", fill="earth", alpha=150),
    "timber": Ink("joint"),
    "before": Ink("joint", dashed=True, key="where it stood"),
    "table": Ink("load", fill="earth"),
    "axis": Ink("faint", dashed=True, key="mirror"),
    "beyond": Ink("faint", dashed=True),
    "mirrored": Ink("rule", fill="wash"),
    **{f"shade {n}": Ink(fill="joint", alpha=26 + 13 * n, shunned=5) for n in range(8)},
    "cut face": Ink(fill="joint", alpha=70, shunned=5),
    "vault rib": Ink("joint", 1.8),
    "vault edge": Ink("faint"),
    "idle edge": Ink("rule", shunned=5),
    # Each stands for one more tenth of a network's greatest force.
    **{f"edge {n}": Ink("thrust", 0.6 * n) for n in range(1, 11)},
    "hoop": Ink("ink", 2.0, key="pull in a hoop"),
    "stray edge": Ink("fault", 2.0, key="outside the stone"),
    "parting": Ink("doubt", 1.4, dashed=True, key="crack between lunes"),
    "intrados crack": Ink("doubt", 1.5, key="crack below"),
    "extrados crack": Ink("ink", 1.5, key="crack above"),
    "extrados contact": Ink("doubt", fill="doubt", size=2.0, key="touches the top"),
    "intrados contact": Ink("ink", fill="paper", size=2.3, key="touches the soffit"),
    "load on plan": Ink("load", 1.6, symbol="target", size=5),
    "post": Ink("joint", 3.0),
    "vacated": Ink("rule", fill="paper", dashed=True),
    "stone": Ink("ink", fill="stone", shunned=5),
    "veil": Ink("ink", fill="stone", alpha=110, shunned=5),
    "underlay": Ink("faint"),
    "opening": Ink("rule", fill="paper"),
    "opened": Ink("faint", dashed=True, fill="paper", alpha=200, key="open"),
    "kern of plan": Ink("good", fill="good", alpha=85, key="kern"),
    "stress": Ink("thrust", fill="thrust", alpha=60, key="stress"),
    "pressure": Ink("paper", fill="thrust", size=4, key="force"),
    "kern": Ink("faint", dashed=True, fill="paper", alpha=150, key="middle third"),
    "stale band": Ink(fill="good", alpha=35, key="lines that fit (catching up)"),
    "band": Ink("good", fill="good", alpha=75, key="all lines that fit"),
    "joint": Ink("joint", shunned=0),
    "stale line": Ink("ray", key="out of date", size=2, shunned=0),
    # Each stands for a greater force in a wall than the last.
    **{f"plumb flow {n}": Ink("ray", 0.45 * n + 0.3, shunned=5) for n in range(1, 9)},
    **{f"leaning flow {n}": Ink("thrust", 0.6 * n + 0.3, shunned=5) for n in range(1, 9)},
    "crack": Ink("ink", fill="paper", key="crack"),
    "surveyed": Ink("load", symbol="plus", size=4, key="surveyed"),
    "measure": Ink("faint", shunned=20),
    "note": Ink("ink"),
    "least kern": Ink("good", 1.2, dashed=True, key="least, for the kern", shunned=0),
    "least edge": Ink("doubt", 1.2, dashed=True, key="least, for the edge", shunned=0),
    "selected": Ink("ink", 2.0),
    "ghost": Ink("load", dashed=True, key="ghost"),
    "snow": Ink("ray", fill="wash", key="snow"),
    "weight": Ink("load", fill="load", alpha=200),
    "rafter": Ink("load", 2.0),
    "bar": Ink("ink", shunned=NEVER_COVERED),
    "rib": Ink("load", 4.0, shunned=NEVER_COVERED),
    "bearing": Ink("ink", fill="stone"),
    "diagram": Ink("thrust", fill="thrust", alpha=45),
    "idle bar": Ink("faint", dashed=True, key="idle", shunned=NEVER_COVERED),
    "compression": Ink("ink", 3.0, key="compression", shunned=NEVER_COVERED),
    "fine compression": Ink("ink", 1.7, key="compression", shunned=NEVER_COVERED),
    "tension": Ink("thrust", key="tension", shunned=NEVER_COVERED),
    "tie": Ink("ink", 2.0, shunned=NEVER_COVERED),
    "anchor": Ink("ink", fill="ink", size=2.5),
    "ground": Ink("ink", 1.6),
    "found joint": Ink("good", 4.0, key="joint between parts"),
    "found ground": Ink("ink", 4.5, key="ground"),
    "assumed ground": Ink("doubt", 4.5, dashed=True, key="ground, assumed"),
    "removed joint": Ink("fault", 2.0, dashed=True, key="removed"),
    "joint end": Ink("ink", fill="paper", size=1.8),
    "near miss": Ink("doubt", 3.0, dashed=True),
    "adrift": Ink("fault", 4.0),
    "parallelogram": Ink("load", fill="paper", alpha=150),
    "ribbon": Ink(fill="thrust", alpha=105),
    "lens": Ink("faint", fill="paper", shunned=0),
    "lens mark": Ink("joint", shunned=0),
    "fan": Ink(fill="wash"),
    "ray": Ink("ray"),
    "stale region": Ink(fill="good", alpha=35, key="where it could stand (catching up)"),
    "part ray": Ink("thrust"),
    "region": Ink("good", fill="good", alpha=85, key="where the pole can stand"),
    "end ray": Ink("thrust", 2.0),
    "fine handed": Ink("thrust", 1.1, size=8, key="handed on"),
    "load line": Ink("load", 2.0, key="load line"),
    "division": Ink("load", symbol="dash", size=3.5),
    "small division": Ink("load", symbol="dash", size=2.5),
    "leader": Ink("load", dashed=True),
    "idle": Ink("rule", size=6),
    "wind": Ink("load", symbol="open", size=5),
    "spread": Ink("load", size=6),
    "load": Ink("load", 1.8, size=10),
    "reaction": Ink("ink", 1.4, size=9),
    "iron": Ink("ink", 1.4, size=7),
    "handed": Ink("thrust", 2.0, size=9, key="handed on"),
    "funicular": Ink("ink", dashed=True, key="funicular polygon"),
    "action": Ink("joint"),
    "trial": Ink("ink", 1.8, key="funicular polygon"),
    "closing": Ink("good", 1.8, dashed=True, key="closing line"),
    "chain": Ink("thrust", 2.0, key="chain"),
    "resultant": Ink("thrust", 2.4, size=12),
    "envelope": Ink("good", key="every combination"),
    "curve": Ink("thrust", 2.0),
    "slides": Ink("fault", 3.0, key="slides"),
    "failing": Ink("fault", 1.6),
    "thrust": Ink("thrust", 2.4, key="line of thrust"),
    "fine thrust": Ink("thrust", 1.6, key="line of thrust"),
    "component": Ink("load", 1.5, size=8),
    "diagonal": Ink("thrust", 2.0, size=9),
    "astray": Ink("fault", 4.5, key="outside the stone"),
    "pinned": Ink("lit", 4.0),
    "node": Ink("ink", fill="paper", size=2.5),
    "name": Ink("ink"),
    "way fill": Ink(fill="lit", alpha=55),
    "way": Ink("lit", 3.0, size=11),
    "lit": Ink("lit", 2.4, fill="lit", alpha=80, size=4),
    "centroid": Ink("ink", symbol="plus", size=4),
    "handover": Ink("thrust", fill="paper", size=2.2),
    "tightest": Ink("paper", fill="thrust", size=3.6, key="tightest"),
    "hinge": Ink("thrust", 2.0, fill="paper", size=5, key="hinge"),
    "worst": Ink("fault", 2.0, fill="paper", symbol="diamond", size=6),
    "now": Ink("paper", fill="thrust", size=5),
    "pole": Ink("thrust", 1.6, symbol="target", size=7, key="pole"),
    "small pole": Ink("thrust", fill="paper", size=2.6),
    "trial pole": Ink("ink", 1.4, symbol="target", size=7),
    "shape handle": Ink("ink", 1.3, fill="paper", symbol="square", size=4.5),
    "edge handle": Ink("ink", fill="paper", size=3.2),
    "load handle": Ink("load", 1.3, fill="paper", symbol="diamond", size=5.5),
    "line handle": Ink("thrust", 1.6, fill="paper", alpha=90, symbol="target", size=7),
    "fault": Ink("fault", 2.4, symbol="cross", size=7),
    "doubt": Ink("doubt", 1.8, size=7, key="no joint"),
    "doubted": Ink("doubt", 2.0, fill="doubt", alpha=70, symbol="diamond", size=8, key="doubt"),
    "picked": Ink("fault", 1.4, fill="lit", alpha=50, size=3),
    "box": Ink("thrust", dashed=True, fill="thrust", alpha=18, shunned=0),
    "grouped": Ink("thrust", 2.0, fill="thrust", alpha=30, size=6, shunned=0),
    "cross": Ink("lit", 1.6, symbol="plus", size=14, shunned=0),
    "chosen": Ink("lit", 1.6, size=10, shunned=0),
    "sought": Ink("doubt", 3.0, size=20, shunned=0),
    "hot": Ink("lit", 2.0, fill="lit", alpha=110, size=11, shunned=0),
}
INKS["plumb flow 4"] = replace(INKS["plumb flow 4"], key="force going down")
INKS["leaning flow 4"] = replace(INKS["leaning flow 4"], key="force that leans")
# A network's plan repeats these, and the key beside the vault serves for both.
_IN_PLAN = (
    *("hoop", "stray edge", "parting", "intrados crack", "extrados crack"),
    *("extrados contact", "intrados contact"),
)
INKS |= {f"{role} in plan": replace(INKS[role], key="") for role in _IN_PLAN}
