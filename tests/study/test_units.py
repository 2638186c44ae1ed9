"""Expected values are the units' definitions."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrospindle.api import load_study
from hydrospindle.study import units
from hydrospindle.study.load import load_studies
from hydrospindle.study.units import unit_warning
from tests.helpers import ROOT, study_text
from tests.metrology.commands import invoke


@pytest.mark.parametrize(
    ("kind", "texts", "value"),
    [
        (
            units.SPEED,
            ["3000 rpm", "50 Hz", "50 1/s", "3000 1/min", "3000 min⁻¹", "3000/min"],
            100 * math.pi,
        ),
        (units.SPEED, ["3000 rev/min", "3000 RPM", "0.05 kHz", "18000 deg/s"], 100 * math.pi),
        (units.SPEED, ["−2 rad/s"], -2),
        (
            units.LENGTH,
            ["25.4 um", "25.4 µm", "25.4μm", "0.001 inch", "1 mil", "2.54e-5 m"],
            25.4e-6,
        ),
        (units.ANGLE, ["60 deg", "60°", "3600 arcmin"], math.pi / 3),
        (units.TILT, ["50 urad", "50 um/m", "0.05 mm/m"], 5e-5),
        (units.PRESSURE, ["2 MPa", "20 bar", "2 N/mm²", "2\u00a0MPa"], 2e6),
        (units.MASS, ["2 lb", "2 lbs", "2 lbm"], 2 * 0.45359237),
        (units.FORCE, ["2 lb", "2 lbf"], 2 * 4.4482216152605),
        (units.DENSITY, ["1 lb/in^3"], 0.45359237 / 0.0254**3),
        (units.FLOW, ["60 gpm"], 231 * 0.0254**3),
        (units.ANGULAR_STIFFNESS, ["2 kNm/rad", "2000 Nm/rad", "0.002 MNm/rad"], 2000),
        (units.DAMPING, ["2 kNs/m", "2 Ns/mm"], 2000),
        (units.ANGULAR_DAMPING, ["2 kNms/rad"], 2000),
        (units.PRESSURE, ["1 psi"], 4.4482216152605 / 0.0254**2),
        (units.VISCOSITY, ["10 mPa*s", "10 mPa·s", "10 mPa s", "10 mPa.s", "10 cP"], 0.01),
        (units.DENSITY, ["870 kg/m^3", "870 kg/m3", "870 kg/m³", "0.87 g/cm**3"], 870),
    ],
)
def test_one_value_in_many_spellings_is_one_float(kind, texts, value):
    (found,) = {kind(text) for text in texts}
    assert found == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        (units.LENGTH, "40", "no unit"),
        (units.LENGTH, "40 kg", "not a unit of length"),
        (units.LENGTH, "40 UM", "not a known unit"),
        (units.LENGTH, "2*20 um", "expression"),
        (units.LENGTH, "1/2 inch", "expression"),
        (units.LENGTH, "40 um + 2 um", "expression"),
        (units.LENGTH, "9**9**9**9 um", "expression"),
        (units.LENGTH, "10² um", "expression"),
        (units.LENGTH, "3 pi mm", "expression"),
        (units.LENGTH, "nan um", "not finite"),
        (units.LENGTH, "-inf um", "not finite"),
        (units.LENGTH, "1e999 um", "not a finite"),
        (units.LENGTH, "1,500 mm", "comma"),
        (units.STIFFNESS, "5 kNs/m", "not a unit of stiffness"),
        (units.ANGLE, "1 m/m", "not a unit of angle"),
        (units.SPEED, "10 m/s", "not a unit of rotational speed"),
    ],
)
def test_refusals(kind, text, cause):
    with pytest.raises(ValueError, match=cause):
        kind(text)


@given(st.lists(st.sampled_from([*"mN*/()^-19 .e°", "degC", "mm", "dB", "**", "rad", "_", "s"])))
def test_any_text_gives_a_number_or_a_plain_refusal(parts):
    try:
        assert math.isfinite(units.LENGTH("3 " + "".join(parts)))
    except ValueError as error:
        assert "'" in str(error)


@pytest.mark.parametrize(
    ("text", "in_si"),
    [
        ("10 gr*mm", "6.47989e-07 kg*m"),
        ("60 grad", "0.942478 rad"),
        ("1 ton", "907.185 kg"),
        ("1 hp", "745.7 W"),
        ("1 gal", "0.00378541 m^3"),
        ("2 mN/um", "2000 N/m"),
        ("-50 mPa", "-0.05 Pa"),
    ],
)
def test_an_unusual_unit_gets_a_warning_with_its_value(text, in_si):
    assert f"is read as {in_si}:" in unit_warning(text)


def test_everyday_units_get_none():
    texts = ("3 µm", "60°", "40 C", "1 mil", "2 ksi", "10 mPa s", "5 cSt", "2 gpm", "1 t", "5 %")
    assert [unit_warning(text) for text in texts] == [None] * len(texts)
    assert not any(each.unit_warnings() for each in load_studies(ROOT / "configs")[0])


def test_the_warning_reaches_check_and_python(tmp_path):
    (tmp_path / "a.yaml").write_text(study_text(recesses__angle="60 grad"))
    expected = "bearings.front.recesses.angle: '60 grad' is read as 0.942478 rad"
    done = invoke("check", tmp_path / "a.yaml")
    assert (done.exit_code, expected in done.output) == (0, True)
    with pytest.warns(UserWarning, match=expected):
        load_study(tmp_path / "a.yaml")
