"""Getting the program started. Standard library only: it runs before anything is installed."""
