"""Before Qt starts on Linux, finds what it would abort for, and says how to get it.

Qt's own message blames libxcb-cursor0 whichever library is missing.
"""

import ctypes
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

# Debian's names, where they are not the library's name followed by its version.
_DEBIAN = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
}
_CORE = ("lib/libQt6Widgets.so.6", "lib/libQt6Svg.so.6")
_PLUGINS = {
    "xcb": ("libqxcb.so",),
    "wayland": ("libqwayland.so", "libqwayland-generic.so"),
    "offscreen": ("libqoffscreen.so",),
}


class CannotStart(Exception):
    """Qt cannot run here. The message says what to do."""


def for_drawing() -> None:
    """Get ready to paint into files, which needs no display."""
    if sys.platform.startswith("linux"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        if advice := _library_advice("offscreen"):
            raise CannotStart(advice)


def for_window() -> None:
    """Raise CannotStart if there is no display, or a library is missing."""
    if not sys.platform.startswith("linux"):
        return
    platforms = re.findall(r"(?:^|;)([a-z]+)", os.environ.get("QT_QPA_PLATFORM", ""))
    if not platforms:
        platforms = ["xcb", "wayland"] if os.environ.get("WAYLAND_DISPLAY") else ["xcb"]
    faults = []
    for platform in platforms:  # Qt tries each, so one that works is enough
        found = [fault for fault in (_display_advice(platform), _library_advice(platform)) if fault]
        if not found:
            return
        faults.append("\n\n".join(found))
    raise CannotStart(faults[-1])


def _display_advice(platform: str) -> str | None:
    """What to tell the user if the platform has no display, or else None."""
    without = "Run it on a desktop or through `ssh -X`. `check` and `export` need no display."
    if platform == "wayland":
        name = os.environ.get("WAYLAND_DISPLAY", "wayland-0")
        if not Path(os.environ.get("XDG_RUNTIME_DIR", ""), name).exists():
            return f"there is no Wayland display at {name}. {without}"
    elif platform == "xcb":
        display = os.environ.get("DISPLAY")
        if not display:
            return f"there is no display to open a window on: DISPLAY is not set. {without}"
        if not _x_server_answers():
            return f"the display {display} does not answer. {without}"
    return None


def _x_server_answers() -> bool:
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # the missing library is reported on its own
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    if xcb.xcb_connection_has_error(connection):
        xcb.xcb_disconnect(connection)
        return False
    # Left open: an X server with no other client would reset just as Qt came to it.
    return True


def _library_advice(platform: str) -> str | None:
    """What to tell the user if the platform's libraries are not all there, or else None."""
    spec = importlib.util.find_spec("PySide6")
    if spec is None or spec.origin is None:
        return "PySide6 is not installed. Install it with:\n\n    pip install PySide6-Essentials"
    qt = Path(spec.origin).parent / "Qt"
    plugins = [f"plugins/platforms/{name}" for name in _PLUGINS.get(platform, ())]
    files = [qt / name for name in (*_CORE, *plugins) if (qt / name).exists()]
    missing = sorted({library for file in files for library in missing_libraries(file)})
    if not missing:
        return None
    return (
        f"Qt needs system libraries that are missing here: {', '.join(missing)}.\n"
        f"Install them with:\n\n    {install_command(missing)}"
    )


def missing_libraries(file: Path) -> list[str]:
    """The libraries that a shared library needs, and that the system does not have."""
    try:
        ctypes.CDLL(str(file))
    except OSError as error:
        # The loader names only the first; ldd names them all.
        missing = re.findall(r"(\S+): cannot open shared object", str(error))
        if ldd := shutil.which("ldd"):
            environment = {**os.environ, "LC_ALL": "C"}
            run = subprocess.run([ldd, file], capture_output=True, text=True, env=environment)
            missing += re.findall(r"(\S+) => not found", run.stdout)
        return sorted(set(missing))
    return []


def debian_package(library: str) -> str:
    name, _, number = library.lower().partition(".so.")
    separator = "-" if name[-1].isdigit() else ""
    return _DEBIAN.get(library, f"{name}{separator}{number}")


def install_command(libraries: list[str]) -> str:
    if not shutil.which("apt-get"):
        for manager in ("dnf", "zypper"):
            if shutil.which(manager):
                return f"sudo {manager} install " + " ".join(f"'{x}()(64bit)'" for x in libraries)
        if shutil.which("pacman"):
            return (
                "sudo pacman -S --needed dbus fontconfig glib2 libglvnd libxkbcommon-x11 wayland "
                "xcb-util-cursor xcb-util-keysyms xcb-util-wm"
            )
    return "sudo apt-get install " + " ".join(dict.fromkeys(map(debian_package, libraries)))
