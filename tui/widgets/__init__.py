"""Small widgets. Each paints from the session and owns none of it."""
