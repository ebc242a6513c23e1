"""The Design menu."""

from collections.abc import Callable

from statics import Model
from statics.changes import records
from statics.changes.records import Address
from statics.design.alternatives import with_ghost_switched
from statics.design.funicular import can_reshape, made_funicular
from statics.design.shaping import can_shape, shaped
from statics.editing.adding import with_mirror_switched
from statics.views.diagrams.plate import Plate

from ..base.glossary import explained
from ..dialogs.sizing import SizeDialog
from .builder import Builder

SHAPE = "The buttress of least masonry that keeps the line in the kern"
RESHAPE = "Reshape the arch round its own line of thrust"


class DesignMenu:
    def __init__(self, build: Builder) -> None:
        self._document = document = build.document
        menu = build.menu("&Design")
        build.heading("Design")
        build.view_switch(menu, "attach")
        self.mirror = build.toggle(menu, "Mirror", self._edit("Mirror", with_mirror_switched))
        build.show_in_bar(
            self.mirror, "Keep the section symmetric, about the selected arch if there is one"
        )
        ghost = self._edit("Ghost", lambda model, _: with_ghost_switched(model))
        self.ghost = build.toggle(menu, "Ghost", ghost)
        build.show_in_bar(self.ghost, "Keep this design as an outline, and compare with it")
        menu.addSeparator()
        self.size = build.action(
            menu, "Size it…", lambda: SizeDialog(build.window, document).open()
        )
        build.show_in_bar(
            self.size, "The least size of what is selected that reaches a safety factor or a stress"
        )
        self.shape = build.action(menu, "Shape it", self._edit("Shape it", shaped))
        self.shape.setToolTip(explained(SHAPE))
        reshape = self._edit("Make it funicular", self._made_funicular)
        self.funicular = build.action(menu, "Make it funicular", reshape)
        self.funicular.setToolTip(explained(RESHAPE))
        # One button does whichever of the two suits the selection.
        self._either = build.bar.addAction("Shape it", self._shape_either)
        self._either.setToolTip(explained(f"An arch: {RESHAPE.lower()}. A pier: {SHAPE.lower()}."))

    def _edit(self, label: str, change: Callable[[Model, Address], Model]) -> Callable[[], None]:
        """A command that applies `change` to the model and its selection, as one step of undo."""
        document = self._document
        return lambda: document.apply(change(document.model, document.selection), label)

    def _made_funicular(self, model: Model, address: Address) -> Model:
        return made_funicular(model, address, self._document.plate.combination)

    def _shape_either(self) -> None:
        (self.shape if self.shape.isEnabled() else self.funicular).trigger()

    def refresh(self) -> None:
        model = self._document.model
        chosen = self._document.selection
        masonry = isinstance(self._document.plate, Plate)
        self.size.setEnabled(masonry and chosen not in (records.WHOLE, *records.SINGLE))
        self.shape.setEnabled(can_shape(model, chosen))
        self.funicular.setEnabled(can_reshape(model, chosen))
        self._either.setEnabled(self.shape.isEnabled() or self.funicular.isEnabled())
        self.mirror.setChecked(model.view.mirror is not None)
        self.ghost.setChecked(model.ghost is not None)
        self.ghost.setEnabled(masonry or model.ghost is not None)
