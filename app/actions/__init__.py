"""What the menus do: opening, saving, importing, exporting and presenting."""
