"""The widget that shows one diagram on the screen, and the underlay behind it."""

import PySide6.QtCore  # noqa: F401  # First, so that pyqtgraph uses this binding of Qt.
