"""Numbers as a person reads and types them: rounded, and always with their unit.

The engine works in m, kN and MPa. These functions convert to and from the system in use.
"""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from statics.base.errors import ModelError

# A kilogram and a pound of force in kN, and a foot and an inch in m.
KG = 0.00980665
_LB = 0.0044482216152605
_FT = 0.3048
_IN = 0.0254
# For each of the engine's units, the others that measure the same, and their sizes in it.
SIZES: dict[str, dict[str, float]] = {
    "m": {"m": 1, "mm": 1e-3, "cm": 1e-2, "ft": _FT, "in": _IN, "dm": 0.1, "yd": 3 * _FT},
    "m²": {"m²": 1, "ft²": _FT**2},
    "cm²": {"cm²": 1, "mm²": 0.01, "in²": 6.4516},
    "m³": {"m³": 1, "ft³": _FT**3},
    "kN": {"kN": 1, "N": 1e-3, "kg": KG, "lb": _LB, "t": 1e3 * KG, "kip": 1e3 * _LB, "MN": 1e3},
    "kN·m": {"kN·m": 1, "N·mm": 1e-6, "kg·m": KG, "lb·ft": _LB * _FT},
    "kN/m": {"kN/m": 1, "N/mm": 1, "kg/m": KG, "lb/ft": _LB / _FT, "N/m": 1e-3},
    "kN/m²": {"kN/m²": 1, "N/m²": 1e-3, "kg/m²": KG, "lb/ft²": _LB / _FT**2, "kPa": 1, "Pa": 1e-3},
    "kN/m³": {"kN/m³": 1, "N/m³": 1e-3, "kg/m³": KG, "lb/ft³": _LB / _FT**3, "t/m³": 1e3 * KG},
    "MPa": {"MPa": 1, "N/mm²": 1, "kg/cm²": 10 * KG, "psi": _LB / _IN**2 / 1e3, "kPa": 1e-3},
}
# Each system's name, and the units that it has in place of the engine's.
SYSTEMS = {
    "m": ("Metres and kN", ""),
    "mm": ("Millimetres and N", "mm mm² N N·mm N/mm N/m² N/m³ N/mm²"),
    "kg": ("The handbooks' kg and kg/cm²", "kg kg·m kg/m kg/m² kg/m³ kg/cm²"),
    "ft": ("Feet and pounds", "ft ft² in² ft³ lb lb·ft lb/ft lb/ft² lb/ft³ psi"),
}
# For each system, the unit that it shows in place of each of the engine's.
_SHOWN = {
    system: {base: unit for base in SIZES for unit in units.split() if unit in SIZES[base]}
    for system, (_, units) in SYSTEMS.items()
}
# Other ways in which people type a unit.
_WORDS = {"'": "ft", "feet": "ft", "foot": "ft", '"': "in", "inch": "in", "inches": "in"}
_WORDS |= {"lbs": "lb", "lbf": "lb", "kgf": "kg", "psf": "lb/ft²", "pcf": "lb/ft³", "deg": "°"}

# Beyond this, a factor says more about the rounding of the drawing than about the building.
HIGHEST_FACTOR = 100

_system = ContextVar("units", default="m")


def use(system: str) -> None:
    """Show figures in one of the `SYSTEMS` from now on, in this thread."""
    _system.set(system)


@contextmanager
def using(system: str) -> Iterator[None]:
    """Show figures in one of the `SYSTEMS` within a `with` block."""
    token = _system.set(system)
    try:
        yield
    finally:
        _system.reset(token)


def shown(unit: str) -> str:
    """The unit that is shown in place of one of the engine's, such as "ft" for "m"."""
    return _SHOWN[_system.get()].get(unit, unit)


def size(unit: str) -> float:
    """The size of the unit that is shown, in the engine's: 0.3048 for "m" if feet are shown."""
    return SIZES[unit][shown(unit)] if unit in SIZES else 1.0


def bare(value: float, unit: str = "", digits: int = 3) -> str:
    """The value as text with no unit: to `digits` significant figures, or else whole."""
    value /= size(unit)
    if math.isinf(value):
        return "unlimited"
    if not abs(value) >= 1e-9:
        return "0"
    rounded = float(f"{value:.{digits}g}")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
    return _with_minus_sign(f"{value:,.{decimals}f}")


def _with_minus_sign(text: str) -> str:
    return text.replace("-", "−")


def figure(value: float, unit: str = "", digits: int = 3) -> str:
    """A value in one of the engine's units as text, in the unit that is shown: "12.5 kN"."""
    text = bare(value, unit, digits)
    if math.isinf(value):
        return text
    space = "" if unit in ("", "°") else " "
    return f"{text}{space}{shown(unit)}"


def metres(value: float) -> str:
    """A length to the centimetre, or finer when it has more to say."""
    value /= size("m")
    if shown("m") == "mm":
        rounded = round(value, None if abs(value) >= 100 else 1) + 0.0
        return _with_minus_sign(f"{rounded:,.10g} mm")
    decimals = 3 if abs(value) >= 0.1 else 4
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    # Two decimals are always kept. Zeros after those are dropped.
    cut = 2 - decimals
    return _with_minus_sign(f"{text[:cut]}{text[cut:].rstrip('0')} {shown('m')}")


def rough_length(value: float) -> str:
    """A length as one would say it, to three figures: for places, and never for dimensions."""
    rounded = float(f"{value / size('m'):.3g}")
    return _with_minus_sign(f"{rounded:,g} {shown('m')}")


def small_length(value: float) -> str:
    """The width of a joint or a gap: in mm, unless lengths are shown in feet."""
    if shown("m") == "ft":
        return metres(value)
    millimetres = float(f"{1000 * value:.2g}")
    return f"{millimetres:g} mm"


def factor(value: float) -> str:
    """A safety factor as text. It is never rounded up to 1."""
    if HIGHEST_FACTOR < value < math.inf:
        return f"over {HIGHEST_FACTOR}"
    return "0.999" if 0.999 <= value < 1 else figure(value)


def round_step(least: float, unit: str = "") -> float:
    """The first of 1, 2, 5, 10, 20 … (or a tenth of them, and so on) that reaches `least`.

    It is round in the unit that is shown, but like `least` is given in the engine's.
    """
    least /= size(unit)
    decade = 10.0 ** math.floor(math.log10(least))
    steps = (multiple * decade for multiple in (1, 2, 5, 10))
    return size(unit) * next(step for step in steps if step >= least * (1 - 1e-12))


def coordinates(point: tuple[float, ...]) -> str:
    return ", ".join(map(metres, point))


def for_typing(value: float, unit: str = "", digits: int = 10) -> str:
    """A value as it stands in a field. A converted one is cut to what is worth reading."""
    is_power_of_ten = round(math.log10(size(unit)), 9) % 1 == 0
    if not is_power_of_ten:
        digits = min(digits, 6)
    rounded = float(f"{value / size(unit):.{digits}g}") + 0.0
    return f"{rounded:.12g}"


def for_reading(value: float, unit: str = "") -> str:
    """A value as `for_typing` gives it, but with no more decimals than a person would type."""
    typed_out = for_typing(value, unit)
    if len(typed_out.partition(".")[2]) <= 4:
        return typed_out
    value /= size(unit)
    if abs(value) >= 1:
        decimals = 2 if unit == "°" else 3
        return f"{round(value, decimals):.12g}"
    return f"{value:.4g}"


# A fraction such as "1 1/2", or a decimal with points or commas and perhaps an exponent.
_NUMBER = r"(?:\d+ +)?\d+/\d+|(?:\d+(?:[.,]\d+)*[.,]?|[.,]\d+)(?:[eE][-+]?\d+)?"
# A number and the unit after it, in which a 2 or a 3 may stand for a power, as in "kN/m2".
_TERM = re.compile(rf"({_NUMBER})\s*((?:[^\d\s.,+-]|(?<=[a-z])[23](?![\d.,]|\s*in))*)\.?\s*-?\s*")


def _read_number(text: str) -> float:
    """The value of a typed number. A decimal comma is read, unless it could mark thousands."""
    if "/" in text:
        *whole, over, under = map(float, text.replace("/", " ").split())
        return sum(whole) + over / under
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        either = text.replace(",", "."), text.replace(",", "")
        raise ModelError(f"Write {either[0]} or {either[1]}: {text} could be either.")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        return float(text.replace(",", ""))
    return float(text.replace(",", "."))


def _size_of(word: str, unit: str) -> float:
    """The size of a typed unit, in the engine's unit for the same quantity."""
    word = _WORDS.get(word.lower(), word).replace("^", "").replace("2", "²").replace("3", "³")
    known = SIZES.get(unit, {unit: 1.0})
    for name, each in known.items():
        if name.lower().replace("·", "") == word.lower().replace("·", ""):
            return each
    choices = f"Use {', '.join(known)}." if unit else "Type the number alone."
    raise ModelError(f"“{word}” is no unit for this. {choices}")


def typed(text: str, unit: str = "") -> float:
    """The value of what was typed, in the engine's `unit`: 0.3, 0,30, 30 cm or 12' 6".

    A number with no unit is in the unit that is shown.

    Raises:
        ModelError: if it is no number, or its unit does not measure the same as `unit`.
    """
    plain = text.strip().translate(str.maketrans("−’′‘″”“", "-'''\"\"\"")).replace("''", '"')
    sign = -1.0 if plain.startswith("-") else 1.0
    rest = plain[1:].strip() if plain.startswith(("-", "+")) else plain.strip()
    terms = list(_TERM.finditer(rest[:100]))
    try:
        if not terms or "".join(term[0] for term in terms) != rest:
            raise ValueError
        words = [term[2] for term in terms]
        if len(terms) > 1:  # only feet and inches come as two
            first, second = (_WORDS.get(word.lower(), word) for word in words)
            if (first, second or "in") != ("ft", "in"):
                raise ValueError
            words = ["ft", "in"]
        sizes = [_size_of(word, unit) if word else size(unit) for word in words]
        value = sum(_read_number(term[1]) * each for term, each in zip(terms, sizes, strict=True))
    except (ValueError, ZeroDivisionError) as error:
        if isinstance(error, ModelError):
            raise
        raise ModelError(f"“{text}” is not a number." if plain else "Type a number.") from None
    return float(f"{sign * value:.15g}")


def counted(count: int, noun: str) -> str:
    """A number with its noun, such as "1 hinge" or "4 hinges"."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"
