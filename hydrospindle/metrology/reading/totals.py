"""Refuse a last row that sums up the others without saying so."""

import math
from statistics import fmean

from hydrospindle.metrology.reading.columns import Column, Table
from hydrospindle.metrology.reading.numbers import roughly

# A sum may be followed by a mean and a standard deviation.
_LAST_ROWS = 3


def refuse_totals(table: Table, columns: list[Column]) -> None:
    """Raise MeasurementError if one of the last rows is the sum or the mean of those above it.

    A value may equal the mean by chance, so that counts only in a row that is set apart.
    """
    if table.lines is None:
        return
    for row in range(max(table.rows - _LAST_ROWS, 2), table.rows):
        apart = _is_set_apart(table, row)
        found = [_statistic(column, row, apart) for column in columns]
        if any(found):
            column, name = next(pair for pair in zip(columns, found, strict=True) if pair[1])
            raise table.error(
                f"'{column.cells[row]}' is the {name} of the values above it in '{column.name}';"
                " delete this row or label it Total, or move it up if it is a measured value",
                row,
            )
        if apart:
            table.notes.append(f"Line {table.lines[row]} stands apart, but is taken as data.")


def _is_set_apart(table: Table, row: int) -> bool:
    """Tell whether a row lacks the label that all above it have, or is the first after a blank."""
    assert table.lines is not None
    labels = table.columns[0]
    is_label = labels.values is None or all(cell.isdigit() for cell in labels.cells[:row])
    if is_label and len(table.columns) > 1:
        return not labels.cells[row] and all(labels.cells[:row])
    unbroken = table.lines[row - 1] - table.lines[0] == row - 1
    return unbroken and table.lines[row] > table.lines[row - 1] + 1


def _statistic(column: Column, row: int, apart: bool) -> str | None:
    """Return "sum" or "mean" if this row's value is that of the values above it."""
    values = column.values or []
    above = [value for value in values[:row] if not math.isnan(value)]
    if len(above) < 2 or math.isnan(values[row]):
        return None
    rounding = max(1e-9 * abs(values[row]), roughly(column.cells[row])[1])
    stands_out = len(above) > 2 and abs(values[row]) > 2 * max(map(abs, above))
    is_sum = abs(math.fsum(above) - values[row]) <= rounding
    if is_sum and (apart or (stands_out and (min(above) > 0 or max(above) < 0))):
        return "sum"
    if apart and max(above) > min(above) and abs(fmean(above) - values[row]) <= rounding:
        return "mean"
    return None
