"""The sentence aligners. Each is `align(source, target, fixed, settings, report) -> list[Bead]`."""
