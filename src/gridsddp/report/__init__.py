"""Tables, figures and verdicts from result files. Nothing here solves."""
