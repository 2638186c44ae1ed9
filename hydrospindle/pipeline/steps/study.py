"""Keep the study beside its results."""

import shutil
from typing import TYPE_CHECKING

from hydrospindle.pipeline.step import Files, step

if TYPE_CHECKING:
    from hydrospindle.pipeline.planning import StudyPlan


def plan(study: "StudyPlan") -> None:
    """Plan the copy of the study and of every file that it names."""
    from hydrospindle.study.files import copy_names, named_files
    from hydrospindle.study.layers import whole_text

    loaded = study.loaded
    names, files = copy_names(loaded), named_files(loaded)
    texts = {names[layer.path.resolve()]: layer.text for layer in loaded.layers}
    copies = [names[file] for file in files]
    study.own.add(record_study(whole_text(loaded.layers), texts, copies), sources=files)


@step("Keeping a copy of the study")
def record_study(files: Files, whole: str, texts: dict[str, str], copies: list[str]) -> None:
    """Write the texts that were validated, whatever has become of their files since.

    Args:
        files: The job's files.
        whole: The study as one text, with any studies that it extends merged in.
        texts: The text of each study file, by the name of its copy.
        copies: The name of the copy of each of the job's sources.
    """
    files.output("study").write_text(whole, encoding="utf-8")
    folder = files.output("inputs")
    for name in (*texts, *copies):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    for name, source in zip(copies, files.sources, strict=True):
        shutil.copyfile(source, folder / name)
