"""Missing system libraries are named before Qt can abort for them."""

import sys
from pathlib import Path

import pytest

from thrustline.base import preflight

linux = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="about Linux libraries")


@linux
def test_missing_libraries_are_named_with_their_packages(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(preflight.shutil, "which", lambda name: name == "apt-get")
    missing = ["libxcb-icccm.so.4", "libxcb-keysyms.so.1", "libxkbcommon-x11.so.0", "libEGL.so.1"]
    monkeypatch.setattr(preflight, "missing_libraries", lambda _: missing)
    packages = "install libegl1 libxcb-icccm4 libxcb-keysyms1 libxkbcommon-x11-0"
    with pytest.raises(preflight.CannotStart, match=packages):
        preflight.for_window()


@linux
def test_the_loader_is_asked_what_is_missing(tmp_path):
    """A copy of a Qt plugin, away from its own libraries, misses several at once."""
    import PySide6

    plugin = Path(PySide6.__file__).parent / "Qt/plugins/platforms/libqxcb.so"
    stray = tmp_path / "stray.so"
    stray.write_bytes(
        plugin.read_bytes()
        .replace(b"libxcb-icccm", b"libxcb-gone1")
        .replace(b"libxcb-keysyms", b"libxcb-gonetoo")
    )
    assert {"libxcb-gone1.so.4", "libxcb-gonetoo.so.1"} <= set(preflight.missing_libraries(stray))
