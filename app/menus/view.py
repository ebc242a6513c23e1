"""The Line, View and Collapse menus."""

import functools
from collections.abc import Callable

from PySide6.QtWidgets import QMenu

from statics.base.units import SYSTEMS
from statics.changes.records import with_vault_view
from statics.editing import own_line
from statics.model.model import LINES, PROJECTIONS
from statics.model.study import STUDIES
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.vaults.vault_sheet import VaultSheet, has_slices

from ..base import preferences
from ..panels.board import Board
from ..panels.strip import Strip
from .builder import Builder, Key, keys

LINE_TIPS = {
    "safest": "The line that keeps furthest from the edges of the joints",
    "least": "The steepest line that fits: the arch as its abutments give way",
    "most": "The flattest line that fits: the arch as its abutments push in",
    "mine": "Your own line: drag its three points, or the pole",
}
# The view's further switches, with their shortcuts.
MORE_SWITCHES: dict[str, tuple[str, ...]] = {
    "parallelograms": ("G",),
    "ribbon": ("W",),
    "least_profile": (),
    "bar_forces": (),
    "one_polygon": (),
    "numbers": ("N",),
    "names": ("Shift+N",),
    "names_in_exports": (),
}


class ViewMenus:
    def __init__(
        self, build: Builder, board: Board, strip: Strip, retheme: Callable[[], None]
    ) -> None:
        self._build = build
        self._document = build.document
        self._board = board
        self._retheme = retheme
        self._heading = build.heading("Line")
        self.lines = build.choices(
            build.menu("&Line"), LINES, self._choose_line, lambda n: str(n + 1)
        )
        for line, action in self.lines.items():
            build.show_in_bar(action, LINE_TIPS[line], LINES[line].split()[0])
        self.menu = build.menu("&View")
        self._fill_view_menu(self.menu)

        menu = build.menu("&Collapse")
        names: dict[str | None, str] = {None: "Off", **STUDIES}  # type: ignore[dict-item]
        self.studies = build.choices(menu, names, strip.choose, "Alt+{}".format)
        menu.addSeparator()
        # Not through the builder, which would end the film that it is to pause.
        self.play = menu.addAction("&Play or Pause")
        build.give_keys(self.play, "P")
        self.play.triggered.connect(strip.player.switch)

    def _fill_view_menu(self, menu: QMenu) -> None:
        build = self._build
        board = self._board
        names = {key: key.capitalize() for key in PROJECTIONS}
        project = functools.partial(build.set_view, "projection")
        self.projections = build.choices(menu, names, project, lambda n: str(n + 7))
        for action in self.projections.values():
            build.show_in_bar(action, "How the space frame is seen")
        build.heading("Show")
        for key in ("funicular", "band", "middle_third"):
            build.view_switch(menu, key)
        build.view_switch(menu, "joints", "J")
        self._add_more_switches(menu)
        self.vault = build.toggle(menu, "Vault", lambda: self._switch_vault("network"), "Shift+V")
        build.show_in_bar(self.vault, "The selected vault or dome in three dimensions")
        self.slices = build.toggle(menu, "Vault in Slices", lambda: self._switch_vault("slices"))
        menu.addSeparator()
        systems = {system: name for system, (name, _) in SYSTEMS.items()}
        self.units = build.choices(menu.addMenu("&Units"), systems, self._choose_units)
        self.themes = build.choices(menu.addMenu("&Theme"), preferences.THEMES, self._choose_theme)
        self.themes[preferences.theme()].setChecked(True)
        build.action(menu, "Zoom &In", lambda: board.zoom(1.4), *keys(Key.ZoomIn, "Ctrl+="))
        build.action(menu, "Zoom &Out", lambda: board.zoom(1 / 1.4), *keys(Key.ZoomOut, "Ctrl+-"))
        fit = build.action(menu, "&Fit", board.fit, "F", "Ctrl+0")
        build.show_in_bar(fit, "Fit both diagrams to their views")

    def _add_more_switches(self, menu: QMenu) -> None:
        """Add the switches that the tool bar has no room for, under one button there."""
        more = QMenu("More", menu)
        more.setToolTipsVisible(True)
        for key, shortcuts in MORE_SWITCHES.items():
            more.addAction(self._build.view_switch(menu, key, *shortcuts, in_bar=False))
        self._build.menu_in_bar(more, "Parallelograms, numbers, names and more")

    def _switch_vault(self, kind: str) -> None:
        """Show the network or the slices. Leaving the slices by their switch shows the network."""
        sheet = self._document.sheet
        if isinstance(sheet, VaultSheet) and kind == "network":
            kind = "off"
        elif isinstance(sheet, VaultSheet) and sheet.sliced is not None:
            kind = "network"
        self._document.apply(with_vault_view(self._document.model, kind), "Vault view")

    def _choose_line(self, line: str) -> None:
        self._document.apply(own_line.with_line(self._document.plate, line), LINES[line])

    def _choose_units(self, system: str) -> None:
        self._build.set_view("units", system)
        preferences.keep("units", system)

    def _choose_theme(self, theme: str) -> None:
        preferences.keep("theme", theme)
        self._retheme()

    def refresh(self) -> None:
        document = self._document
        model = document.model
        sheet = document.sheet
        self.studies[model.study.of if model.study else None].setChecked(True)
        for study, action in self.studies.items():
            action.setEnabled(study is None or isinstance(document.plate, Plate))
        self.units[model.view.units].setChecked(True)
        self.play.setEnabled(sheet is not document.plate)
        # A space frame has no line, so its views take that room in the bar.
        solid = bool(sheet.framework and sheet.framework.solid)
        self._heading.setText("View" if solid else "Line")
        for key, action in self.projections.items():
            action.setChecked(key == model.view.projection)
            action.setVisible(solid)
        self.lines[model.view.line if sheet.has_lines else "safest"].setChecked(True)
        for line, action in self.lines.items():
            action.setEnabled(sheet.has_lines or line == "safest")
            action.setVisible(not solid)
        self._refresh_vault_switches()

    def _refresh_vault_switches(self) -> None:
        plate = self._document.plate
        sheet = self._document.sheet
        is_shown = isinstance(sheet, VaultSheet)
        self.vault.setEnabled(
            isinstance(plate, Plate) and bool(plate.masonry_analysis.webs.members)
        )
        self.vault.setChecked(is_shown)
        self.slices.setChecked(isinstance(sheet, VaultSheet) and sheet.sliced is not None)
        if is_shown:
            self.lines["mine"].setEnabled(False)
        if not self._document.previewing:  # Asking would slice the vault again in every frame.
            self.slices.setEnabled(has_slices(plate))
