# Direct dependencies. After a change, run `./run envs/pin` to rewrite the exact versions.
# `run` reads this file with sed: keep one package a line, at these indents.
channels:
  - conda-forge
dependencies:
  - python=3.12
  - fenics-dolfinx=0.11  # its API moves between minor versions
  - mpich
  - python-gmsh
  - meshio
  - pyvista
  - mesalib  # without a Mesa, vtk crashes where there is no display
  - scipy
  - pandas
  - matplotlib-base
  - packaging<26  # Snakemake's own limit
  - sqlite>=3.50  # an old build overwrites libsqlite, and Snakemake then fails to import
  - pip
  - pip:
      - snakemake>=9.27,<10
      - snakemake-executor-plugin-slurm
      - xlsxwriter
      - openpyxl
      - statsmodels
      - salib
      - pydantic
      - pint
      - pyyaml
      - typer
      - rich
      - jinja2
      - filelock
      - hatchling
      - editables
      - pytest
      - pytest-xdist
      - hypothesis
      - mypy
      - types-pyyaml
      - ruff
