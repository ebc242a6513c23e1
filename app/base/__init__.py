"""What every layer of the program uses: colours, preferences, examples and the worker thread."""
