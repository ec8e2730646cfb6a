"""The jobs of the workflow that compute results."""
