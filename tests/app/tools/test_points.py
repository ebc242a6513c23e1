import numpy as np
import pytest
from PySide6.QtWidgets import QApplication


def test_pasted_points_are_laid_in_their_plane_and_their_scatter_is_shown(hand):
    rows = ["E [m]\tN [m]\tH [m]", "0\t0\t0", "3\t4\t0", "3\t4\t6", "0\t0\t6"]
    QApplication.clipboard().setText("\r\n".join(rows))
    hand.window.edit.paste.trigger()
    outline = np.array([(0, 0), (5, 0), (5, 6), (0, 6)])
    assert np.array(hand.model.survey.points) == pytest.approx(outline)
    assert "scatter" in hand.window.statusBar().currentMessage()
