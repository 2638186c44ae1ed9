"""Roundness against the reference traces, the monograph's Fourier table, and closed forms."""

import json
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pytest import approx

from hydrospindle.analysis.measurements import measure_part
from hydrospindle.metrology.form.cylinder import form_errors
from hydrospindle.metrology.form.section import FormOptions, analyse
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.traces import Trace
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.measurement import PlacedFile, TraceOptions
from hydrospindle.model.specs import FormSpec
from tests.helpers import ROOT
from tests.metrology.commands import answer, invoke, write

REFERENCE = ROOT / "tests/published/measured"
PHI = np.arange(720) * np.pi / 360


def section(microns, angles=PHI, z=None, radii=False, **how):
    return analyse(Trace(z, list(angles), list(1e-6 * microns), radii), FormOptions(**how))


def terms(harmonics):
    return np.array([h["amplitude"] * np.exp(1j * np.radians(h["phase_deg"])) for h in harmonics])


@pytest.mark.parametrize(("name", "slots"), [("whole", 0), ("slotted", 5)])
def test_the_reference_traces(name, slots):
    expected = json.loads((REFERENCE / "roundness.json").read_text())
    found = answer("roundness", REFERENCE / f"roundness-{name}.csv")
    assert [each["order"] for each in found["harmonics"]] == list(range(1, 51))
    error = np.abs(terms(found["harmonics"]) - np.pad(terms(expected["harmonics"]), (0, 44))).max()
    print(error, found["roundness"] - expected["roundness"])
    assert error < 0.0005e-6
    assert found["roundness"] == approx(expected["roundness"], abs=0.03e-6)
    assert len(found["slots"]) == slots


def test_the_monographs_fourier_table():
    """Figure 3.9. Its phase is that of a sine; three of the printed ones are wrong."""
    a = np.array([0.272, 0.094, -0.18, -0.112, -0.024, -0.035, 0.089, 0.0026, 0.084, -0.00033])
    b = np.array([0.552, 0.07, -0.015, 0.223, 0.117, 0.029, -0.095, 0.04, 0.016, 0.068])
    printed = [0.616, 0.118, 0.18, 0.249, 0.12, 0.046, 0.13, 0.04, 0.086, 0.068]
    psi = [26.23, 53.33, -94.76, -26.67, -11.59, -50.36, 136.87, 3.72, 79.22, -0.28]
    angles = np.arange(4098) * 2 * np.pi / 4098
    phases = np.outer(angles, np.arange(1, 11))
    found = section(np.cos(phases) @ a + np.sin(phases) @ b, angles, orders=80)
    assert 1e6 * np.abs(found.series[1:11]) == approx(printed, abs=1e-3)
    assert np.angle(1j * found.series[1:11].conj(), deg=True) == approx(psi, abs=0.01)
    assert found.circles["least_squares"].deviation == approx(1.1005e-6, abs=1e-10)
    # The circular autocorrelation is the sum of A^2 / 2 cos(k lag), here from order 2.
    lags = np.array([0, 0.3, 2.0])
    expected = np.cos(np.outer(lags, np.arange(2, 11))) @ (a**2 + b**2)[1:] / 2
    assert 1e12 * found.autocorrelation(lags) == approx(expected, abs=1e-5)
    assert np.sqrt(expected[0]) == approx(0.2788, abs=1e-4)


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_the_circles_against_a_search_of_all_contacts(seed):
    """Three points touch the circumscribed or the inscribed circle, and four the minimum zone."""
    angles = np.arange(12) * np.pi / 6
    values = np.random.default_rng(seed).normal(size=12)
    circles = section(values, angles, keep_slots=True).circles
    basis = np.column_stack([np.ones(12), np.cos(angles), np.sin(angles)])
    centres = [
        np.linalg.solve(basis[list(c)], values[list(c)])[1:] for c in combinations(range(12), 3)
    ]
    rests = values - np.array(centres) @ basis[:, 1:].T
    assert 1e6 * circles["circumscribed"].parameters[0] == approx(rests.max(axis=1).min())
    assert 1e6 * circles["inscribed"].parameters[0] == approx(rests.min(axis=1).max())
    zones = [
        np.linalg.lstsq(np.column_stack([basis[list(c)], [1, -1, 1, -1]]), values[list(c)])[0][3]
        for c in combinations(range(12), 4)
    ]
    assert 1e6 * circles["minimum_zone"].deviation == approx(2 * np.abs(zones).max())


@pytest.mark.parametrize("order", [15, 50, 120])
def test_the_gaussian_filter_passes_half_at_its_cutoff(order):
    found = section(np.cos(order * PHI) + 9 * np.cos(PHI), band=(0, 50))
    alpha = np.sqrt(np.log(2) / np.pi)
    passed = np.exp(-np.pi * (alpha * order / 50) ** 2)
    assert found.circles["least_squares"].deviation == approx(2e-6 * passed, rel=1e-5)
    high = section(np.cos(order * PHI), band=(15, 10**4))
    assert high.circles["least_squares"].deviation == approx(
        2e-6 * (1 - 0.5 ** (order / 15) ** 2), rel=1e-3
    )


@settings(max_examples=25)
@given(
    st.integers(0, 10**6), st.integers(3, 8), st.floats(2, 8), st.sampled_from([-200, -15, 15, 60])
)
def test_slots_with_sloping_walls_in_a_noisy_trace(seed, count, width, depth):
    random = np.random.default_rng(seed)
    series = np.append(20, random.uniform(0, 1.5, 6)) * np.exp(2j * np.pi * random.random(7))
    form = (np.exp(-1j * np.outer(PHI, np.arange(1, 8))) @ series).real
    from_slot = np.abs((np.degrees(PHI) - 360 * random.random()) % (360 / count) - 180 / count)
    slots = depth * np.clip(width / 2 + 0.5 - from_slot, 0, 1)
    found = section(form + slots + random.normal(0, 0.03, 720))
    assert len(found.slots) == count
    assert np.abs(1e6 * found.series[1:8] - series).max() < 0.03


@pytest.mark.parametrize(
    "microns",
    [8 * np.cos(5 * PHI), 5 * np.cos(40 * PHI), 6 * np.exp(-(((PHI - 2) / 0.12) ** 2)), 0 * PHI],
    ids=["lobes", "waviness", "a dent", "perfect"],
)
def test_form_is_not_taken_for_slots(microns):
    assert section(microns).slots == []


@pytest.mark.parametrize(("count", "arc", "rough"), [(4, 70, 0.3), (5, 60, 0), (3, 80, 0.02)])
def test_the_floors_of_recesses_are_not_taken_for_the_bore(tmp_path, count, arc, rough):
    """Milled floors, a gauge at its end, and lands too wide for slots."""
    noise, floors = np.random.default_rng(0).normal(size=720), np.degrees(PHI) % (360 / count) < arc
    microns = np.where(floors, 300 + rough * noise, 4 * np.cos(2 * PHI) + 0.02 * noise)
    file = write(tmp_path / "a.csv", {"angle_deg": np.degrees(PHI), "deviation_um": microns})
    done = invoke("roundness", file)
    assert done.exit_code == 2
    assert "a.csv: " in done.output
    assert "trace an end land" in done.output
    with pytest.raises(MeasurementError, match=r"a\.csv: .*trace an end land"):
        measure_part(FormSpec((PlacedFile(TraceOptions()),), 20, 0.07), [file])


def test_a_coarse_oval_has_one_roundness_about_every_circle():
    """By symmetry. Its inscribed limacon is not unique."""
    found = section(3 * np.cos(2 * PHI[::60]), PHI[::60]).circles
    assert [each.deviation for each in found.values()] == approx([6e-6] * 4)


def test_sections_with_another_zero_give_no_taper(tmp_path):
    files = [
        write(tmp_path / f"{size}.csv", {"angle_deg": np.degrees(PHI), "dr_mm": size + 0 * PHI})
        for size in (0, 50)
    ]
    done = invoke("roundness", *files, "--at", "0mm", "--at", "30mm")
    assert done.exit_code == 2
    assert "50.csv: differs in size" in done.output


def test_radii_seen_from_beside_the_centre_are_round():
    """A circle of 5 mm, seen from 0.3 mm beside its centre, would look 9 um oval."""
    radii = 300 * np.cos(PHI) + np.sqrt(5000**2 - (300 * np.sin(PHI)) ** 2)
    found = section(radii, radii=True, keep_slots=True)
    assert found.circles["least_squares"].deviation < 1e-11
    assert found.series[:2] == approx([5e-3, 3e-4])


def surface(phi, z):
    """In um: taper 4 and barrel 1.5 between the ends, lobes that grow, and a tilted axis."""
    return 7 + 2 * z - 1.5 * z**2 + (1 + 0.5 * z) * np.cos(3 * phi) + 5 * z * np.sin(phi)


def test_taper_barrel_cylindricity_and_the_plot(tmp_path):
    z, phi = (each.ravel() for each in np.meshgrid([-1, 0, 1], PHI))
    path = write(tmp_path / "a.csv", {"z_mm": 30 * z, "phi_rad": phi, "dev_um": surface(phi, z)})
    found = answer("roundness", path, "--plot", tmp_path / "a.png")
    assert (found["taper"], found["barrel"]) == approx((4e-6, 1.5e-6))
    assert [each["roundness"] for each in found["sections"]] == approx([1e-6, 2e-6, 3e-6])
    # From 7.5 + 1.5 at the front to 3.5 - 0.5 at the rear.
    assert (found["cylindricity"], found["minimum_zone_cylindricity"]) == approx((6e-6, 6e-6))
    assert Image.open(tmp_path / "a.png").width > 1000

    wide = {f"s{z}_um": surface(PHI, z) for z in (-1, 0, 1)}
    places = ["--at", "-30mm", "--at", "0 mm", "--at", "3cm"]
    assert answer("roundness", write(path, wide), "--even", *places)["taper"] == approx(4e-6)
    assert invoke("roundness", path, "--even", "--at", "3").exit_code == 2


def test_the_gap_gets_the_surface_without_its_size_and_its_axis():
    sections = [section(surface(PHI, z), z=0.035 * z) for z in (-0.8, 0.1, 0.9)]
    errors = form_errors(sections, 15, 0.07)
    phi, z = np.random.default_rng(0).uniform(-1, 1, (2, 50)) * [[np.pi], [1]]
    expected = surface(phi, z) - 5 * z * np.sin(phi) - 7 + 1.5 / 3
    bore = GapFunction(PadLayout(0.1, 0.07, 1), 0.0, bore_errors=errors)
    assert 1e6 * bore.centred(phi, 0.035 * z, 0.0) == approx(expected, abs=1e-6)
    journal = GapFunction(bore.layout, 0.0, journal_errors=errors)
    found = journal.lobes(phi, 0.035 * z)[0] - journal.centred(phi, 0.035 * z, 0.0)
    assert 1e6 * found == approx(expected, abs=1e-6)
    assert 1e6 * journal.highest_lobe(0.035 * z) == approx(1 + 0.5 * z, abs=1e-3)
