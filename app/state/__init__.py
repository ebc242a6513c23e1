"""The open document, and the work that is done on it in the background."""
