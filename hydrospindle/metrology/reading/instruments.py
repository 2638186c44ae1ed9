"""Instruments' own formats, each read by its library: Universal File Format and LabVIEW."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hydrospindle.metrology.reading.cells import MOST_CELLS, decode, read_bytes
from hydrospindle.metrology.reading.columns import Column, Table
from hydrospindle.metrology.reading.names import is_unit
from hydrospindle.metrology.reading.numbers import LARGEST_VALUE
from hydrospindle.metrology.reading.options import MeasurementError
from hydrospindle.model.measurement import Dialect

type _Channel = tuple[str, str, Any]
"""A channel's name, its unit, and its array of values."""

# The codes of data set 58: functions of no stated type or of time, and time as the abscissa.
_TIME_FUNCTIONS, _TIME = (0, 1), 17


def read_uff(path: Path, dialect: Dialect) -> Table:
    """Read the time records (data set 58) of a Universal File: the time, and a column for each."""
    import numpy as np
    import pyuff

    read_bytes(path)
    try:
        file = pyuff.UFF(str(path))
        found = [file.read_sets(at) for at, kind in enumerate(file.get_set_types()) if kind == 58]
    except MemoryError:
        raise
    except Exception:  # pyuff raises a bare Exception
        raise MeasurementError("cannot be read as a Universal File", path) from None
    records = [
        each
        for each in found
        if each["func_type"] in _TIME_FUNCTIONS and np.isrealobj(each["data"])
    ]
    if not records:
        raise MeasurementError("has no record in time (data set 58, a time response)", path)
    first = records[0]
    for each in records:
        if len(each["data"]) != each["num_pts"]:
            cause = f"'{each['id1']}' has {len(each['data'])} of its {each['num_pts']} values"
            raise MeasurementError(f"{cause}; the file is not whole", path)
        if not np.array_equal(each["x"], first["x"]):
            cause = f"'{first['id1']}' and '{each['id1']}' are not sampled at the same instants"
            raise MeasurementError(f"{cause}; export each to a file of its own", path)
    unit = first["abscissa_axis_units_lab"].strip()
    if not is_unit(unit, True) and first["abscissa_spec_data_type"] == _TIME:
        unit = "s"
    channels = [(each["id1"], each["ordinate_axis_units_lab"], each["data"]) for each in records]
    return _table(path, [("Time", unit, first["x"]), *channels])


def read_lvm(path: Path, dialect: Dialect) -> Table:
    """Read a LabVIEW measurement file, with its segments one after another."""
    import lvm_read
    import numpy as np

    text = decode(path, read_bytes(path), dialect.encoding).rstrip()
    try:
        file = lvm_read.read_str(text)
        segments = [
            _lvm_channels(file[at], file.get("X_Columns") != "No") for at in range(file["Segments"])
        ]
    except (ValueError, LookupError, SyntaxError, TypeError):
        raise MeasurementError("cannot be read as a LabVIEW measurement file", path) from None
    if len({tuple(channel[:2] for channel in segment) for segment in segments}) != 1:
        raise MeasurementError("its segments differ in their channels; export one of them", path)
    joined = [
        (parts[0][0], parts[0][1], np.concatenate([part[2] for part in parts]))
        for parts in zip(*segments, strict=True)
    ]
    return _table(path, joined)


def _lvm_channels(segment: dict[str, Any], has_x_column: bool) -> list[_Channel]:
    import numpy as np

    names, values = segment["Channel names"], list(segment["data"].T)
    if not has_x_column:
        names = ["X_Value", *names]
        values.insert(0, segment["X0"][0] + segment["Delta_X"][0] * np.arange(len(values[0])))
    in_time = segment.get("X_Dimension", ["Time"])[0] == "Time"
    x_unit = segment.get("X_Unit_Label", ["s" if in_time else ""])[0]
    units = dict(enumerate(segment.get("Y_Unit_Label", ()), 1))
    return [
        (name, x_unit if name == "X_Value" else units.get(at, ""), own)
        for at, (name, own) in enumerate(zip(names, values, strict=False))
        if name != "Comment"
    ]


def _table(path: Path, channels: Sequence[_Channel]) -> Table:
    import numpy as np

    if sum(len(values) for _, _, values in channels) > MOST_CELLS:
        raise MeasurementError(f"has over {MOST_CELLS:,} cells, the limit", path)
    columns = []
    for place, (name, unit, values) in enumerate(channels, 1):
        name, unit = name.strip(), "" if unit.strip() == "NONE" else unit.strip()
        if (np.abs(values) > LARGEST_VALUE).any():
            raise MeasurementError(f"'{name}' has a value that cannot have been measured", path)
        if not np.isnan(values).all():
            heading = f"{name} ({unit})" if unit else name
            columns.append(Column(place, heading, name, unit, (), values.tolist()))
    if not columns:
        raise MeasurementError("has no numbers", path)
    return Table(path, columns, None, [])
