"""Tables as instruments and spreadsheets save them."""

import math
import re
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.reading.traces import read_traces
from hydrospindle.model.measurement import Dialect, TraceOptions

ANGLES = [22.5 * i for i in range(16)]
VALUES = [round(3 * math.cos(math.radians(2 * a)) + 0.25, 2) for a in ANGLES]


def table(
    heading="angle_deg,deviation_um", row="{},{}", angle=1.0, scale=1.0, offset=0.0, mark="."
):
    cells = (
        [f"{v:.12g}".replace(".", mark) for v in (a * angle, r * scale + offset)]
        for a, r in zip(ANGLES, VALUES, strict=True)
    )
    return heading + "\n" + "".join(row.format(*each) + "\n" for each in cells)


def saved(folder, content):
    (folder / "a.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / "a.csv"


EUROPEAN = table("Winkel [°];Abweichung [µm]", "{};{}", mark=",")
FORMS = {
    "plain": table(),
    "windows": ("\ufeff" + table().replace("\n", "\r\n")).encode(),
    "cp1252": EUROPEAN.encode("cp1252"),
    "cp1251": table("Кут, град;Відхилення, мкм", "{};{}", mark=",").encode("cp1251"),
    "utf-16": table("angle (deg)\tr (μm)", "{}\t{}").encode("utf-16"),
    "utf-16 without a mark": table().encode("utf-16-be"),
    "spaces": table("  angle [deg]   dev [um]", " {:>9} {:>9}"),
    "spaces and decimal commas": table("angle deg  deviation um", "{} {}", mark=","),
    "quoted decimal commas": table('"angle/deg","dev/um"', '"{}","{}"', mark=","),
    "titles": "Talyrond export\nPoints;16\nSpeed;6\n\n" + EUROPEAN + "\nMean;0,25\nEnd of data\n",
    "units in a second row": table("angle,deviation\n[deg],[um]"),
    "numpy": table("# angle_deg deviation_um", "{} {}"),
    "radians and inches": table("phi (rad),dr (inch)", angle=math.pi / 180, scale=1 / 25400),
    "radii": table("angle (deg),radius (mm)", scale=1e-3, offset=50),
    "units in the cells": table("angle,deviation", "{}°,{} um"),
    "other order, and more": table("no,dev_um,remark,angle_deg", "7,{1},ok,{0}").replace(
        "\n7,", "\nx,"
    ),
    "sep and empty cells": "sep=;\n" + table("angle_deg;dev_um;;", "{};{};;") + ";;;\n",
    "a heading on each page": table().replace("\n180,", "\nangle_deg,deviation_um\n180,"),
    "minus as brackets": re.sub(r"-(.*)", r"(\1)", table()),
    "minus behind": re.sub(r"-(.*)", r"\1-", table()),
    "mils": table("angle (deg),dial (mil)", scale=1 / 25.4),
    "a count of rows": "16\n" + table(),
    "a ruled line": table("# bore\n# angle (deg), r (um)\n" + "#" * 12),
    "minus signs": table().replace("-", "−"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_like_the_plain_one(tmp_path, form):
    (trace,) = read_traces(read_table(saved(tmp_path, FORMS[form])), TraceOptions())
    assert trace.angles == approx([math.radians(a) for a in ANGLES], abs=1e-9)
    assert [1e6 * (v - 0.05 * trace.true_radii) for v in trace.values] == approx(VALUES, abs=1e-5)
    assert trace.true_radii == (form == "radii")


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["Bore 7"],
        [],
        [None, "angle (deg)", "dev (µm)"],
        *([None, *r] for r in zip(ANGLES, VALUES, strict=True)),
    ]:
        book.active.append(row)
    book.active["C5"] = str(VALUES[1]).replace(".", ",")
    book.create_sheet("notes").append(["no numbers here"])
    book.save(path := tmp_path / "a.xlsx")
    assert read_table(path).numeric[1].values == VALUES
    book["notes"].append([1, 2])
    book.save(path)
    with pytest.raises(
        MeasurementError, match="several sheets; choose a --sheet from Sheet, notes"
    ):
        read_table(path)
    assert read_table(path, Dialect(sheet="Sheet")).numeric[1].values == VALUES


@pytest.mark.parametrize(
    ("text", "message", "settled", "values"),
    [
        (
            "5,3\n6,7\n",
            "a.csv:1: '5,3' may be one number or two; give --decimal",
            "comma",
            [5.3, 6.7],
        ),
        ("x\ty\n1,234\t1\n2,345\t5\n", "a.csv:2: the comma of '1,234' may", "point", [1234, 2345]),
        (
            'x\n"987"\n"1,250"\n995\n',
            "a.csv:3: the comma of '1,250' may",
            "point",
            [987, 1250, 995],
        ),
        ("x;y\n987;1\n1.250;2\n", "a.csv:3: the point of '1.250' may", "comma", [987, 1250]),
        (
            "x;y\n1.234;1\n2,5;5\n",
            "a.csv:3: .* different marks; .* --decimal",
            "comma",
            [1234, 2.5],
        ),
    ],
)
def test_what_is_ambiguous_names_the_option_that_settles_it(
    tmp_path, text, message, settled, values
):
    with pytest.raises(MeasurementError, match=message):
        read_table(saved(tmp_path, text))
    assert read_table(tmp_path / "a.csv", Dialect(decimal=settled)).columns[0].values == values


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("torque\n5,3\n6\n7,25\n", [[5.3, 6, 7.25]]),
        ("torque, Nm\n5,3\n6,7\n", [[5.3, 6.7]]),
        ("a,b\n5,3\n6,7\n", [[5, 6], [3, 7]]),
        ('x\n"1,234.5"\n7\n', [[1234.5, 7]]),
        ("x;y\n1 234,5;2\n7;3\n", [[1234.5, 7], [2, 3]]),
        ("no,x\n1,5.5\n2,6.5\nTotal,12\n", [[5.5, 6.5]]),
    ],
)
def test_what_the_file_itself_settles(tmp_path, text, columns):
    assert [column.values for column in read_table(saved(tmp_path, text)).numeric] == columns


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("angle_deg,deviation"), "no known unit of length.*--unit"),
        (table("a,b"), "--angle-column"),
        (table("angle_rad,dev_um"), "span 53.7 turns"),
        (table(angle=math.pi / 180), "leaves 354.1 deg of the circle without a point"),
        (table("dev_um", "{1}"), "--even"),
        (table("angle_deg,a_um,b_um", "{0},{1},{1}"), "choose a --column, or.*--at"),
        (table("angle_deg,diameter_mm"), "holds diameters"),
        (table() + table(), "goes round more than once"),
        (table().replace("\n90,-2.75", "\n90,-2.7x"), "a.csv:6: '-2.7x' is not a number"),
        (table().replace("\n0,3.25", "\n0,ERR"), "a.csv:2: 'ERR' is not a number"),
        (table() + "350,#VALUE!\n", "a.csv:18: '#VALUE!' is not a number"),
        (table(mark=","), "cells under 2 headings"),
        (table().replace("\n90,-2.75", "\n90,-2.75 mm"), "a.csv:6: .* not in its column's unit"),
        (table().replace("\n0,3.25", "\n#DIV/0!,3.25"), "a.csv:2: '#DIV/0!' is not a number"),
        (table().replace("\n90,", "\n#REF!,"), "a.csv:6: '#REF!' is not a number"),
        (table().replace("\n0,3.25", "\nnought,3.25"), "a.csv:2: 'nought' is not a number"),
        ("x\nabout 5.3\n6.7\n7.3\n", "a.csv:2: 'about.* is not a number"),
        ("x\n6.7\n7.3\ninf\n", "a.csv:4: 'inf' is not a number"),
        (table().replace("-2.75", "(2.75)"), r"brackets of '\(2.75\)' may or may not"),
        ("", "has no numbers"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "is not text"),
        (b"PK\x03\x04 cut short", "cannot be read as an xlsx"),
    ],
)
def test_faults_are_named(tmp_path, text, message):
    with pytest.raises(MeasurementError, match=message):
        read_traces(read_table(saved(tmp_path, text)), TraceOptions())


def test_an_option_may_not_contradict_the_file(tmp_path):
    with pytest.raises(MeasurementError, match="is in um, but --unit says mm") as raised:
        read_traces(read_table(saved(tmp_path, table())), TraceOptions(unit="mm"))
    assert raised.value.for_study() == "a.csv: 'deviation_um' is in um, but `unit` says mm"


@given(st.text('0123456789,.;- \t\n"e#amu', max_size=60))
def test_any_text_gives_a_table_or_a_message(tmp_path_factory, text):
    try:
        found = read_table(saved(Path(tmp_path_factory.getbasetemp()), text))
    except MeasurementError:
        return
    assert all(len(column.cells) == len(found.lines) for column in found.columns)
    assert all(math.isfinite(value) for column in found.numeric for value in column.numbers)


@pytest.mark.parametrize(
    ("heading", "encoding", "given"),
    [
        ("Zeit [s];Beschleunigung [m/s²]", "cp1252", None),
        ("Größe;Prüfung", "cp1252", None),
        ("час;Момент, Н·м", "cp1251", None),
        ("čas;průměr", "cp1250", "cp1250"),
        ("côté;écart", "utf-8", None),
        ("角度;偏差 (°)", "utf-8", None),
        ("time;value", "utf-8-sig", "utf-8"),
    ],
)
def test_a_long_file_keeps_the_letters_of_its_heading(tmp_path, heading, encoding, given):
    text = heading + "".join(f"\n{row};{row},5" for row in range(2000))
    columns = read_table(saved(tmp_path, text.encode(encoding)), Dialect(encoding=given)).columns
    assert ";".join(column.heading for column in columns) == heading.replace("²", "2")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize(
    ("heading", "unit"), [("r (µm)", "μm"), ("a [m/s²]", "m/s2"), ("angle (°)", "°")]
)
def test_a_short_file_keeps_its_unit(tmp_path, encoding, heading, unit):
    (column,) = read_table(saved(tmp_path, f"{heading}\n1.5\n2.5\n".encode(encoding))).columns
    assert (column.unit, column.values) == (unit, [1.5, 2.5])


@pytest.mark.parametrize("text", ["x\n1,234\n1,250\n", "x;y\n1.234;1\n1.250;2\n"])
def test_a_decimal_mark_that_is_guessed_is_noted(tmp_path, text):
    table = read_table(saved(tmp_path, text))
    assert table.columns[0].values == [1.234, 1.25]
    assert any("If it means 1234, give --decimal" in note for note in table.notes)
