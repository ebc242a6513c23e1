"""What a release promised still holds: its Python interface, its flags, its JSON and its files.

Each folder here was written by the release that it is named after, and is never edited.
"""

import json
from pathlib import Path

import pytest

import statics
from tests.promises import describe
from thrustline.cli import main

RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/promises.json"))
FILES = [file for release in RELEASES for file in sorted(release.glob("*.toml"))]

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def promised(release, subject):
    return json.loads((release / "promises.json").read_text())[subject]


def limited_to(old, new):
    """`new` without the fields that have been added since `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        keys = old.keys() & new.keys() if "class" in old else new.keys()
        return {key: limited_to(old.get(key), new[key]) for key in keys}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [limited_to(*pair) for pair in zip(old, new, strict=True)]
    return new


@each_release
def test_no_name_has_gone(release):
    for name, members in promised(release, "members").items():
        assert name in statics.__all__
        assert set(members) <= set(describe.members(name)), name


@each_release
def test_every_call_can_still_be_made(release):
    for name, old in promised(release, "arguments").items():
        new = describe.arguments(name)
        assert set(old["all"]) <= set(new["all"]), name
        assert new["positional"][: len(old["positional"])] == old["positional"], name
        assert set(new["required"]) <= set(old["required"]), name


@each_release
def test_no_flag_has_gone(release):
    for command, flags in promised(release, "flags").items():
        assert set(flags) <= set(describe.flags(main, command)), command


@each_release
def test_no_key_of_the_json_has_gone(release):
    assert not set(promised(release, "json_keys")) - set(describe.json_keys(main, release))


@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_a_saved_file_reads_as_it_did(file):
    old = promised(file.parent, "values")[file.name]
    assert limited_to(old, describe.values(file)) == old


@each_release
def test_the_files_cover_every_record_of_the_release(release):
    calls = promised(release, "arguments")
    records = [name for name, call in calls.items() if name[0].isupper() and call["all"]]
    values = json.dumps(promised(release, "values"))
    assert [name for name in records if f'"class": "{name}"' not in values] == []
