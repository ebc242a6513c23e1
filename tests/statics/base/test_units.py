"""Numbers as a person types and reads them."""

import pytest

from statics import ModelError
from statics.base import units


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("30 cm", "m", 0.3),
        ("0,30", "m", 0.3),
        ("12' 6\"", "m", 3.81),
        ("-12′-6 1/2″", "m", -3.8227),
        ("12 ft 6 in", "m", 3.81),
        ("1e3mm", "m", 1),
        ("7 kg/cm2", "MPa", 0.6864655),
        ("2 t", "kN", 19.6133),
        ("45°", "°", 45),
        ("1,234.5", "", 1234.5),
    ],
)
def test_typed_values(text, unit, value):
    assert units.typed(text, unit) == pytest.approx(value)


@pytest.mark.parametrize("text", ["", "3 kg", "1 2", "1,500", "1/0", "nan", "1.2.3", "3 m 4 m"])
def test_bad_typing_is_refused(text):
    with pytest.raises(ModelError):
        units.typed(text, "m")


def test_each_system_converts():
    wanted = {
        "mm": ("3,048 mm", "9,807 N", "0.981 N/mm²"),
        "kg": ("3.048 m", "1,000 kg", "10.0 kg/cm²"),
        "ft": ("10.00 ft", "2,205 lb", "142 psi"),
    }
    for system, texts in wanted.items():
        with units.using(system):
            assert (
                units.metres(3.048),
                units.figure(9.80665, "kN"),
                units.figure(0.980665, "MPa"),
            ) == texts
            assert units.typed(units.for_typing(20.0, "kN/m³"), "kN/m³") == pytest.approx(
                20, rel=1e-5
            )


def test_a_factor_that_fails_is_never_shown_as_one():
    assert [units.factor(value) for value in (0.9999, 1.0, 250.0)] == ["0.999", "1.00", "over 100"]
