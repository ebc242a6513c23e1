"""Nothing is exported by accident: a name that is released can never be taken back."""

import inspect
import tomllib
from pathlib import Path

import statics
from tests.promises import describe

LISTED = tomllib.loads(Path(__file__).with_name("public_names.toml").read_text())


def test_the_public_names_are_those_that_are_listed():
    found = {name: describe.members(name) for name in statics.__all__}
    assert found == {name: members.split() for name, members in LISTED.items()}


def test_the_package_shows_nothing_but_these_and_its_modules():
    shown = {name for name, value in vars(statics).items() if not inspect.ismodule(value)}
    assert {name for name in shown if not name.startswith("_")} == set(statics.__all__)
