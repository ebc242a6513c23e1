"""The Design menu."""

from collections.abc import Callable

from statics import Model
from statics.changes.records import Address
from statics.design import alternatives
from statics.design.funicular import can_reshape, made_funicular
from statics.design.shaping import can_shape, shaped
from statics.design.sizing import can_size
from statics.editing.adding import with_mirror_switched
from statics.views.diagrams.plate import Plate

from ..dialogs.alternatives import AlternativesDialog
from ..dialogs.sizing import SizeDialog
from .builder import Builder

SHAPE = (
    "A pier: the profile of least masonry that keeps the line in the kern. "
    "An arch: reshape it round its own line of thrust"
)


class DesignMenu:
    def __init__(self, build: Builder) -> None:
        self._document = document = build.document
        self._window = build.window
        menu = build.menu("&Design")
        build.heading("Design")
        build.view_switch(menu, "attach")
        self.mirror = build.toggle(menu, "Mirror", self._edit("Mirror", with_mirror_switched))
        build.show_in_bar(
            self.mirror, "Keep the section symmetric, about the selected arch if there is one"
        )
        ghost = self._edit("Ghost", lambda model, _: alternatives.with_ghost_switched(model))
        self.ghost = build.toggle(menu, "Ghost", ghost)
        build.show_in_bar(
            self.ghost, "Outline the last alternative. If there is none, keep this design as one"
        )
        menu.addSeparator()
        self.size = build.action(
            menu, "Size it…", lambda: SizeDialog(build.window, document).open()
        )
        build.show_in_bar(
            self.size, "The least size of what is selected that reaches a safety factor or a stress"
        )
        self.shape = build.action(menu, "Shape it", self._edit("Shape it", self._shaped))
        build.show_in_bar(self.shape, SHAPE)
        menu.addSeparator()
        new = self._edit("New alternative", lambda model, _: alternatives.with_new_design(model))
        self.new = build.action(menu, "&New Alternative", new, "Ctrl+K")
        self.new.setToolTip("Keep this design under its name, and go on with a copy of it")
        following = self._edit("Use an alternative", lambda x, _: alternatives.with_next_design(x))
        self.next = build.action(menu, "Ne&xt Alternative", following, "K")
        self.compare = build.action(menu, "&Compare Alternatives…", self._compare, "Ctrl+Shift+K")

    def _compare(self) -> None:
        dialog = self._window.findChild(AlternativesDialog)
        if dialog is None or not dialog.isVisible():
            dialog = AlternativesDialog(self._window, self._document)
        dialog.show()
        dialog.raise_()

    def _edit(self, label: str, change: Callable[[Model, Address], Model]) -> Callable[[], None]:
        """A command that applies `change` to the model and its selection, as one step of undo."""
        document = self._document
        return lambda: document.apply(change(document.model, document.selection), label)

    def _shaped(self, model: Model, address: Address) -> Model:
        if can_shape(model, address):
            return shaped(model, address)
        return made_funicular(model, address, self._document.plate.combination)

    def refresh(self) -> None:
        model = self._document.model
        chosen = self._document.selection
        masonry = isinstance(self._document.plate, Plate)
        self.size.setEnabled(masonry and can_size(model, chosen))
        self.shape.setEnabled(masonry and (can_shape(model, chosen) or can_reshape(model, chosen)))
        self.new.setEnabled(bool(model.parts))
        self.next.setEnabled(sum(x.ghost is None for x in alternatives.designs_of(model)) > 1)
        self.compare.setEnabled(bool(model.parts or model.alternatives))
        self.mirror.setChecked(model.view.mirror is not None)
        self.ghost.setChecked(model.ghost is not None)
        self.ghost.setEnabled(masonry or model.ghost is not None)
