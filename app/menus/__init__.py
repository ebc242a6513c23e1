"""The menus and the tool bar, one file for each menu or two."""
