"""The menus and the tool bar. Each file holds one menu, or a few that belong together."""
