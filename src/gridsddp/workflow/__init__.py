"""What the Snakefile needs: the checked config, and the running of one job."""
