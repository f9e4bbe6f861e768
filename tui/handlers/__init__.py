"""What the actions do: one module for each group in `tui.actions`, one function for each action."""
