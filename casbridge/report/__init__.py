"""Results for people: terminal, JSON, LaTeX, HTML and plots."""
