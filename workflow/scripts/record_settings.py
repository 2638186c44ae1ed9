"""Write a job's settings file, and remove the one that it replaces."""

from pathlib import Path

snakemake = globals()["snakemake"]
path = Path(snakemake.output[0])
# With the old file gone, going back to the old settings is a change like any other.
for earlier in path.parent.glob(f"{snakemake.wildcards.job}.*.json"):
    earlier.unlink()
path.write_text(snakemake.params.text, encoding="utf-8")
Path(snakemake.log[0]).write_text(f"wrote {path}\n", encoding="utf-8")
