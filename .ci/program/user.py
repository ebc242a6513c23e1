"""A user of the built program, who has no Python and whose environment is empty."""

import subprocess
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class User:
    # The folder that holds the built program.
    folder: Path
    home: Path

    @property
    def program(self) -> Path:
        return self.folder / "thrustline"

    @property
    def environment(self) -> dict[str, str]:
        return {"HOME": str(self.home), "PATH": str(self.home / "nothing")}

    def run(self, *words: str, statuses: tuple[int, ...] = (0,)) -> str:
        """What a command prints. It must end in one of the statuses, and with no complaint."""
        done = subprocess.run(
            [self.program, *words],
            cwd=self.home,
            env=self.environment,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        if done.returncode not in statuses or done.stderr:
            raise SystemExit(f"thrustline {' '.join(words)}: {done.returncode}\n{done.stderr}")
        return done.stdout


def require(holds: object, complaint: str) -> None:
    if not holds:
        raise SystemExit(complaint)
