"""From a part's traces to its terms of the gap."""

from pathlib import Path

from pydantic import TypeAdapter

from hydrospindle.analysis.form import MeasuredForm, measure
from hydrospindle.metrology.reading.placing import Placed, read_placed


def run(files: list[Placed], orders: int, length: float, sources: list[Path], form: Path) -> None:
    """Write a part's form errors up to this order, and the table rows of its sections."""
    traces = [
        (t, each)
        for each, path in zip(files, sources, strict=True)
        for t in read_placed(path, each)
    ]
    form.write_bytes(TypeAdapter(MeasuredForm).dump_json(measure(traces, orders, length)))
