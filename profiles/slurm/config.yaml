# snakemake --profile profiles/slurm. Heavy rules state their own threads, memory and run time.
executor: slurm
jobs: 50
latency-wait: 60
default-resources:
  mem_mb: 1000
  runtime: 10
  # slurm_account: yours
  # slurm_partition: yours
