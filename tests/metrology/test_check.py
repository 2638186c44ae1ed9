"""`hydrospindle check` refuses what a measurement's job would refuse, by the study's key."""

import re

import numpy as np
import pytest
import yaml
from pytest import approx

from hydrospindle.analysis.measurements import measured_vibration
from hydrospindle.study.measurements import AccelerometerSection
from tests.metrology.commands import invoke, write

DEGREES = np.arange(720) / 2
TIME = np.arange(2000) / 2000
BEARING = {
    "diameter": "100 mm",
    "length": "70 mm",
    "clearance": "40 um",
    "points": {"speed": "0 rpm", "load": {"x": "0 N", "y": "0 N"}},
    "recesses": {"count": 4, "angle": "60 deg", "length": "56 mm", "depth": "2 mm"},
    "supply": {"pressure": "2 MPa", "restrictor": "capillary", "pressure_ratio": 0.5},
}
SPINDLE = {
    "speed": "0 rpm",
    "sections": [{"length": "400 mm", "diameter": "80 mm"}],
    "supports": [{"at": f"{at} mm", "stiffness": "300 N/um"} for at in (0, 300)],
}


@pytest.fixture
def check(tmp_path):
    noise, turning = np.random.default_rng(0).normal(0, 0.1, 720), np.exp(50j * np.pi * TIME)
    floors = np.where(DEGREES % 90 < 70, 300, noise)
    write(tmp_path / "recesses.csv", {"angle_deg": DEGREES, "dev_um": floors})
    write(tmp_path / "land.csv", {"angle_deg": DEGREES, "dev_um": noise})
    write(tmp_path / "mm.csv", {"angle_deg": DEGREES, "dev_mm": np.cos(np.radians(3 * DEGREES))})
    write(tmp_path / "probes.csv", {"t_s": TIME, "x_um": turning.real, "y_um": turning.imag})
    write(tmp_path / "volts.csv", {"t_s": TIME * 4, "a (V)": turning.real})

    def checked(measured=None, **records):
        study = {
            "format": 1,
            "name": "a",
            "lubricant": {"viscosity": "10 mPa*s", "density": "870 kg/m^3"},
            "bearings": {"front": BEARING | {"bore_errors": {"measured": measured}}},
            "spindle": SPINDLE | records,
        }
        if measured is None:
            del study["bearings"]["front"]["bore_errors"]
        (tmp_path / "a.yaml").write_text(yaml.safe_dump(study))
        return invoke("check", tmp_path / "a.yaml")

    return checked


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"measured": {"file": "recesses.csv"}}, r"measured\.file: recesses\.csv: .*an end land"),
        ({"measured": {"file": "mm.csv"}}, r"measured\.file: .*harmonic of 1,000 um.*its unit"),
        ({"measured": {"file": "land.csv", "slot_depth": "1 nm"}}, r"measured\.slot_depth: "),
        ({"measured": {"file": "land.csv", "column": "r"}}, r"measured\.column: "),
        (
            {"probes": {"file": "probes.csv", "speed": "1400 rpm"}},
            r"probes\.speed: .* 1\.071 times",
        ),
        ({"accelerometer": {"file": "volts.csv", "unit": "g"}}, r"accelerometer\..*`sensitivity`"),
        (
            {"accelerometer": {"file": "volts.csv", "sensitivity": "1 V/g", "lowest": "300 Hz"}},
            r"accelerometer\.lowest: .*under 250 Hz",
        ),
    ],
)
def test_a_fault_is_found_before_any_job(check, keys, message):
    done = check(**keys)
    assert done.exit_code == 2
    assert re.search(message, done.output), done.output
    assert " --" not in done.output


def test_good_records_pass_and_the_job_uses_the_sensitivity(check, tmp_path):
    keys = {"file": "volts.csv", "sensitivity": "100 mV/g"}
    probes = {"file": "probes.csv", "speed": "1490 rpm"}
    done = check({"file": "land.csv"}, probes=probes, accelerometer=keys)
    assert done.exit_code == 0, done.output
    options = AccelerometerSection.model_validate(keys).options
    row = measured_vibration(tmp_path / "volts.csv", options, 2.0)["vibration"].iloc[0]
    assert row["rms"] == approx(98.0665 / np.sqrt(2), rel=1e-3)
