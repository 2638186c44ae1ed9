"""Where the package's code, workflow and examples lie, in a checkout and in a wheel alike."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_DATA = PACKAGE / "_data" if (PACKAGE / "_data").is_dir() else PACKAGE.parent
SNAKEFILE = _DATA / "workflow" / "Snakefile"
EXAMPLES = _DATA / "configs"
DEFAULT_STUDY = EXAMPLES / "grinder.yaml"
PROFILES = SNAKEFILE.parent / "profiles"
# `hydrospindle run` passes the study in the environment: Snakemake would parse --config as YAML.
STUDY_VARIABLE = "HYDROSPINDLE_STUDY"
