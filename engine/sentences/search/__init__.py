"""Finding the best beads, given a score for each candidate."""
