"""What an analysis finds: figures, checks, doubts and the verdict."""
