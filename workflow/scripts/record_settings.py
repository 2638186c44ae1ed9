"""Write the settings file of each job that has to run, and remove the file that it replaces."""

from pathlib import Path

for name, text in snakemake.params.texts.items():  # noqa: F821
    path = Path(name)
    job = path.name.partition(".")[0]
    for earlier in path.parent.glob(f"{job}.*.json"):
        earlier.unlink()
    draft = path.with_suffix(".draft")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)
Path(snakemake.log[0]).write_text("".join(f"{name}\n" for name in snakemake.output), "utf-8")  # noqa: F821
