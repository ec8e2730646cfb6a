# Snakemake reads this by itself, beside any other profile.
rerun-incomplete: true  # a killed run goes on, and redoes the jobs that were cut short
nolock: true            # the Snakefile takes a lock that a kill cannot leave behind
scheduler: greedy
