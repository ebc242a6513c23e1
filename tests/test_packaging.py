"""pyproject.toml names every folder and every kind of data file that is to be installed."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
SETUPTOOLS = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]


def source_files(folder):
    files = (file for file in (ROOT / folder).rglob("*") if file.is_file())
    return [file for file in files if file.suffix != ".pyc" and not file.name.startswith(".")]


def test_the_list_of_packages_matches_the_folders():
    found = {
        ".".join([package, *file.parent.relative_to(ROOT / folder).parts])
        for package, folder in SETUPTOOLS["package-dir"].items()
        for file in source_files(folder)
    }
    assert sorted(SETUPTOOLS["packages"]) == sorted(found)


def test_every_file_is_source_or_declared_data():
    patterns = ["*.py", *SETUPTOOLS["package-data"]["*"]]
    for folder in SETUPTOOLS["package-dir"].values():
        for file in source_files(folder):
            assert any(map(file.match, patterns)), file
