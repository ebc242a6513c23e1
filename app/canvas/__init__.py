"""The two diagrams on the screen, and the painter that exports share with them."""

import PySide6.QtCore  # noqa: F401  # before pyqtgraph, which takes the binding that is loaded
