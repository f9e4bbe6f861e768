"""What the editor's actions do: one module for each group in `tui/beads/actions.py`."""
