"""What speaks for or against a bead. Each kind adds a log likelihood ratio: translation against chance."""
