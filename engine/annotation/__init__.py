"""The gold standard while it is being edited: edits, undo, the sidecar and saving."""

__all__: list[str] = []
