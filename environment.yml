# conda env create -f environment.yml && conda activate gridsddp && snakemake --cores all
name: gridsddp
channels: [conda-forge, nodefaults]
dependencies:
  - python>=3.11,<3.15
  - pip
  - pip:
      - -r requirements.txt
      - -e .
