"""Opens the built program's window and its manual on an X display, and then quits it.

Run it under xvfb-run: python check_window.py FOLDER
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from check_libraries import GLIBC, ZLIB
from user import User, require

# This is how long a busy machine may take over each step, in seconds.
PATIENCE = 60
UNDERLAY = """
[underlay]
file = "scan.pdf"
corners = [[-2.0, -1.0], [10.0, -1.0], [10.0, 8.0], [-2.0, 8.0]]
"""


def xdotool(*words: str) -> str:
    done = subprocess.run(["xdotool", *words], capture_output=True, text=True, timeout=PATIENCE)
    return done.stdout


def shown(title: str, program: subprocess.Popen[bytes]) -> str:
    """Wait until a window of this title is on the screen, and return its id."""
    deadline = time.monotonic() + PATIENCE
    while not (found := xdotool("search", "--onlyvisible", "--name", title).split()):
        require(program.poll() is None, f"It ended before it showed “{title}”.")
        require(time.monotonic() < deadline, f"It did not show “{title}”.")
        time.sleep(0.1)
    return found[0]


def press(window: str, keys: str) -> None:
    xdotool("windowfocus", "--sync", window)
    time.sleep(0.5)  # Qt takes up the focus a moment after the server gives it
    xdotool("key", keys)


def check_loaded(program: subprocess.Popen[bytes], folder: Path) -> None:
    """Check the libraries in memory, since ldd cannot see those that are opened by name."""
    maps = Path(f"/proc/{program.pid}/maps").read_text()
    loaded = {Path(file) for file in re.findall(r" (/.*\.so[.\d]*)$", maps, re.MULTILINE)}
    for name in ("libqxcb.so", "libpdfium.so"):
        require(any(file.name == name for file in loaded), f"It has not loaded {name}.")
    for file in loaded:
        is_allowed = GLIBC.match(file.name) or file.name.startswith(ZLIB) or "gconv" in file.parts
        require(is_allowed or file.is_relative_to(folder), f"It loaded the system's {file}.")


def use_window(user: User) -> None:
    display = {name: os.environ[name] for name in ("DISPLAY", "XAUTHORITY")}
    command = [str(user.program), "01-round-arch.toml"]
    program = subprocess.Popen(command, cwd=user.home, env=user.environment | display)
    try:
        window = shown("round.arch", program)
        press(window, "F1")
        shown("Thrustline Manual", program)
        check_loaded(program, user.folder)
        press(window, "ctrl+q")
        require(program.wait(PATIENCE) == 0, "It did not quit cleanly.")
    finally:
        program.kill()


def main(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as home:
        user = User(folder, Path(home))
        user.run("examples", ".")
        user.run("export", "01-round-arch.toml", "scan.pdf")
        with (user.home / "01-round-arch.toml").open("a") as model:
            model.write(UNDERLAY)
        use_window(user)
        log = next(user.home.rglob("thrustline.log")).read_text()
        require(" ERROR " not in log, f"Its log holds an error:\n{log}")
    print("Its window opens on a model with a PDF beneath it, and shows the manual.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
