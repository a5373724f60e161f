"""Writing a whole problem: the editor, its table, and the problem as understood."""
