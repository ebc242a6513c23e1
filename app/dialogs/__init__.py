"""Dialogs for work that takes more than a drag."""
