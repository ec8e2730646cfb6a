"""The study, the wind process and one hour's problem."""
