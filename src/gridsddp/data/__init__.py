"""Readers and downloads. Nothing here knows of optimisation."""
