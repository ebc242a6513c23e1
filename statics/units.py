"""Numbers as a person reads them: rounded, and always with their unit."""

import math


def figure(value: float, unit: str = "", digits: int = 3) -> str:
    """The value to `digits` significant figures, or to whole units if that is more."""
    if math.isinf(value):
        return "unlimited"
    if not abs(value) >= 1e-9:
        text = "0"
    else:
        rounded = float(f"{value:.{digits}g}")
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
        text = f"{value:,.{decimals}f}".replace("-", "−")
    return f"{text}{'' if unit in ('', '°') else ' '}{unit}"


def metres(value: float) -> str:
    """A length to the centimetre, or finer when it has more to say."""
    decimals = 3 if abs(value) >= 0.1 else 4
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return f"{text[: 2 - decimals]}{text[2 - decimals :].rstrip('0')} m".replace("-", "−")


def factor(value: float) -> str:
    """A safety factor. It is never rounded up to 1."""
    return "0.999" if 0.999 <= value < 1 else figure(value)


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 … (or a tenth of them, and so on) that reaches `least`."""
    decade = 10.0 ** math.floor(math.log10(least))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= least * (1 - 1e-12))


def coordinates(point: tuple[float, float]) -> str:
    return ", ".join(map(metres, point))
