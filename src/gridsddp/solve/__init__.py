"""Solvers and algorithms. Nothing here knows a file format or a plot."""
