"""Checks that a wheel holds `statics` and `thrustline`, whole, and nothing else.

Run it from the project's root: python .ci/check_wheel.py WHEEL
"""

import sys
import zipfile
from pathlib import Path

# Each folder of the checkout, and where it is installed.
INSTALLED_AS = {
    "statics": "statics",
    "app": "thrustline",
    "docs": "thrustline/manual",
    "resources": "thrustline/resources",
}


def expected_files() -> set[str]:
    return {
        f"{target}/{file.relative_to(folder).as_posix()}"
        for folder, target in INSTALLED_AS.items()
        for file in Path(folder).rglob("*")
        if file.is_file() and file.suffix != ".pyc" and not file.name.startswith(".")
    }


def main(wheel: str) -> int:
    with zipfile.ZipFile(wheel) as archive:
        found = {name for name in archive.namelist() if ".dist-info/" not in name}
    expected = expected_files()
    for name in sorted(expected - found):
        print(f"The wheel lacks {name}.")
    for name in sorted(found - expected):
        print(f"The wheel should not hold {name}.")
    return 0 if found == expected else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
