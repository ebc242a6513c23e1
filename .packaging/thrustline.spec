# PyInstaller starts here. The recipe is a module of its own, so that ruff and mypy can check it.
import sys
from pathlib import Path

sys.path.append(SPECPATH)

import recipe

recipe.build(Path(workpath))
