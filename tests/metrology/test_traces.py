"""One part with three lobes of 2 um, as testers and coordinate machines write it."""

import numpy as np
import pytest
from pytest import approx

from hydrospindle.metrology.form import circles
from hydrospindle.metrology.form.fourier import evaluate, fourier_sums, waves
from tests.metrology.commands import answer, invoke, write

PHI = np.arange(180) * np.pi / 90
# In mm, about its own centre, and then from an origin 0.67 mm beside that.
PART = (40 + 0.002 * np.cos(3 * PHI)) * np.exp(1j * PHI)
SEEN = PART + 0.6 + 0.3j
ANGLE = np.angle(SEEN, deg=True) % 360
WANDER = np.random.default_rng(0).normal(-10, 0.002, 180).round(4)
FILES = {
    "polar": {"Polar angle (deg)": ANGLE, "Polar radius (mm)": abs(SEEN)},
    "polar, abbreviated": {"PA (deg)": ANGLE, "PR (mm)": abs(SEEN)},
    "polar with z": {"Angle (deg)": ANGLE, "R meas (mm)": abs(SEEN), "Z meas (mm)": WANDER},
    "x and y": {"X (mm)": SEEN.real, "Y (mm)": SEEN.imag},
    "far from the origin": {"No": range(180), "X_mm": PART.real + 250, "Y_mm": PART.imag - 130},
    "x, y and z": {"X (mm)": SEEN.real, "Y (mm)": SEEN.imag, "Z (mm)": WANDER},
    "along x": {"X (mm)": WANDER, "Y (mm)": SEEN.real, "Z (mm)": SEEN.imag},
    "nominal and actual": {
        **{"X nom (mm)": 40 * np.cos(PHI), "Y nom (mm)": 40 * np.sin(PHI)},
        **{"X act (mm)": SEEN.real, "Y act (mm)": SEEN.imag},
    },
    "both": {"x_mm": SEEN.real, "y_mm": SEEN.imag, "angle_deg": ANGLE, "r_mm": abs(SEEN)},
}


def assert_three_lobes(found, phase=0):
    amplitudes = [each["amplitude"] for each in found["harmonics"][1:6]]
    assert amplitudes == approx([0, 2e-6, 0, 0, 0], abs=2e-9)
    assert found["harmonics"][2]["phase_deg"] == approx(phase, abs=0.1)
    assert found["roundness"] == approx(4e-6, abs=5e-9)


@pytest.mark.parametrize("name", FILES)
def test_each_form_gives_the_lobes_with_no_flag(tmp_path, name):
    assert_three_lobes(answer("roundness", write(tmp_path / "a.csv", FILES[name])))


@pytest.mark.parametrize("flags", ["--even", "--even --column X", "--column Y", "--at 0mm"])
def test_no_flag_turns_a_coordinate_into_a_deviation(tmp_path, flags):
    file = write(tmp_path / "a.csv", FILES["x and y"])
    assert_three_lobes(answer("roundness", file, *flags.split()))


def test_points_and_normals_without_a_heading(tmp_path):
    np.savetxt(tmp_path / "a.txt", np.c_[SEEN.real, SEEN.imag, WANDER, np.cos(PHI), np.sin(PHI)])
    assert_three_lobes(answer("roundness", tmp_path / "a.txt", "--unit", "mm"))


def test_an_arc_of_points_is_not_taken_for_an_even_turn(tmp_path):
    file = write(tmp_path / "a.csv", {"X (mm)": SEEN.real[:50], "Y (mm)": SEEN.imag[:50]})
    assert "do not go round a circle" in invoke("roundness", file, "--even", "--column=X").output


def test_a_count_of_rows_above_more_header_lines_is_refused(tmp_path):
    values = [f"{value:.3f}" for value in 2 * np.cos(3 * PHI)]
    (file := tmp_path / "a.txt").write_text("\n".join(["180", "0", "50", *values]))
    assert "looks like a count of rows" in invoke("roundness", file, "--even", "--unit=um").output
    assert_three_lobes(answer("roundness", file, "--even", "--unit=um", "--skip-rows=3"))


def test_nominal_points_are_not_taken_for_a_perfect_part(tmp_path):
    columns = {"X_mm": 40 * np.cos(PHI), "Y_mm": 40 * np.sin(PHI), "dev_um": 2 * np.cos(3 * PHI)}
    file = write(tmp_path / "a.csv", columns)
    assert "name the measured column" in invoke("roundness", file).output
    assert_three_lobes(answer("roundness", file, "--column", "dev"))


def test_a_machine_s_sections_give_the_taper_and_keep_their_centres(tmp_path):
    """The radius grows by 3 um a section. A tilted axis is no error, so the zone is 6 + 4 um."""
    points = np.concatenate(
        [PART + 0.003 * n * np.exp(1j * PHI) + 200 + 0.05 * n for n in range(3)]
    )
    z = np.concatenate([WANDER + 10 * n - np.median(WANDER) for n in range(3)])
    file = write(tmp_path / "a.csv", {"x": points.real, "y": points.imag, "z": z})
    found = answer("roundness", file, "--unit", "mm")
    assert (found["taper"], found["cylindricity"]) == approx((6e-6, 10e-6), abs=5e-9)
    centres = [each["circles"]["least_squares"]["x"] for each in found["sections"]]
    assert centres == approx([0.2, 0.20005, 0.2001], abs=1e-9)


def test_values_that_may_be_radii_are_not_guessed(tmp_path):
    file = write(tmp_path / "a.csv", {"angle_deg": ANGLE, "distance_mm": abs(SEEN)})
    assert "give --values radii or --values deviations" in invoke("roundness", file).output
    assert_three_lobes(answer("roundness", file, "--values", "radii"))
    gauge = 40 + 0.6 * np.cos(PHI) + 0.002 * np.cos(3 * PHI)
    write(file, {"angle_deg": np.degrees(PHI), "distance_mm": gauge})
    assert_three_lobes(answer("roundness", file, "--values", "deviations"))


@pytest.mark.parametrize(("before", "after"), [(["180"], []), ([], ["22.000"])])
def test_a_count_of_rows_and_a_closing_row_are_no_part_of_an_even_turn(tmp_path, before, after):
    values = [f"{value:.3f}" for value in 20 * np.cos(PHI) + 2 * np.cos(3 * PHI)]
    (tmp_path / "a.txt").write_text("\n".join([*before, *values, *after]))
    found = answer("roundness", tmp_path / "a.txt", "--even", "--unit", "um")
    assert_three_lobes(found)
    assert found["slots"] == []


@pytest.mark.parametrize("scale", [1, 10, 100])
def test_a_dial_read_every_30_degrees_keeps_all_its_points(tmp_path, scale):
    """Over even angles, the least-squares circle is orders 0 and 1 of the Fourier series."""
    dial = scale * np.array([7, 13, 8, -4, -6, -10, -9, -7, -4, 0, 4, 7])
    file = write(tmp_path / "a.csv", {"angle_deg": range(0, 360, 30), "dial_um": dial})
    form = np.fft.irfft(np.fft.rfft(dial) * (np.arange(7) > 1))
    assert answer("roundness", file)["roundness"] == approx(1e-6 * np.ptp(form))


@pytest.mark.parametrize("count", [24, 36, 72])
def test_a_coarse_trace_loses_a_deep_slot_and_keeps_a_bump(tmp_path, count):
    angles = np.arange(count) * 360 / count
    for depth, slots in ((200, 1), (6, 0)):
        values = 2 * np.cos(np.radians(2 * angles)) + depth * (angles == 90)
        file = write(tmp_path / "a.csv", {"angle_deg": angles, "dial_um": values})
        assert len(answer("roundness", file)["slots"]) == slots


@pytest.mark.parametrize("seed", range(3))
def test_the_circles_of_a_long_trace_equal_those_of_one_whole_linear_program(monkeypatch, seed):
    random = np.random.default_rng(seed)
    angles = np.sort(random.uniform(0, 2 * np.pi, 4000))
    values = np.cos(3 * angles) + np.sin(2 * angles) + random.normal(0, 0.2, 4000)
    arguments = waves(angles, np.ones(1)), values, np.ones(4000)
    found = circles.reference_circles(*arguments)
    monkeypatch.setattr(circles, "_SAMPLE", 4000)
    for name, whole in circles.reference_circles(*arguments).items():
        assert found[name].parameters == approx(whole.parameters, abs=1e-6)


@pytest.mark.parametrize("highest", [0, 1, 15, 16, 200])
def test_the_fast_sums_equal_their_definitions(highest):
    random = np.random.default_rng(highest)
    angles, values = random.uniform(-9, 9, (2, 9000))
    powers = np.exp(1j * np.outer(angles, np.arange(highest + 1)))
    series = fourier_sums(angles, values, highest)
    assert series == approx(values @ powers, abs=1e-8)
    assert evaluate(series, angles) == approx((powers.conj() @ series).real, abs=1e-7)
