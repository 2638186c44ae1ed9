"""`orbit` and `vibration` on made-up records, whose figures follow from their formulas."""

import math

import numpy as np
import pytest
import pyuff
from pytest import approx
from scipy import fft

from hydrospindle.metrology.records import vibration
from tests.metrology.commands import answer, invoke, write

TIME = np.arange(400) / 2000
TONE = 2 * np.sin(math.tau * 100 * TIME)
# An amplitude of 2 g.
RMS = 2 * 9.80665 / math.sqrt(2)


def lines(head, row):
    rows = enumerate(zip(TIME, TONE, strict=True))
    return head + "".join(row(n, t, a) + "\n" for n, (t, a) in rows)


def labview(x_columns, mark="."):
    head = (
        f"LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t.\nX_Columns\t{x_columns}\n"
        "***End_of_Header***\t\n\t\nChannels\t2\t\t\nSamples\t400\t400\t\nY_Unit_Label\tV\tg\t\n"
        "X_Dimension\tTime\tTime\t\nX0\t0.0\t0.0\t\nDelta_X\t0.000500\t0.000500\t\n"
        "***End_of_Header***\t\t\t\nX_Value\tBed\tHousing\tComment\n"
    )
    text = lines(head, lambda n, t, a: f"{t if x_columns == 'One' else ''}\t{a / 9:f}\t{a:f}")
    return text.replace(".", mark)


SIDE_NOTES = ["Record Length,400", "Sample Interval,5e-4", ",", "Source,CH1", "Vertical Units,V"]
FILES = {
    "volts.csv": (
        lines("t (s),CH1 (V)\n", lambda n, t, a: f"{t},{a / 10}"),
        "--sensitivity 100mV/g",
    ),
    "millivolts.csv": (
        lines("t (s),CH1 (mV)\n", lambda n, t, a: f"{t},{a * 98.0665}"),
        "--sensitivity 10mV/(m/s2)",
    ),
    "milli-g.csv": (lines("t (ms),a (mg)\n", lambda n, t, a: f"{t * 1e3},{a * 1e3}"), ""),
    "channels.csv": (
        lines("x-axis,1,2\nsecond,Volt,Volt\n", lambda n, t, a: f"{t},{a / 7},{a}"),
        "--column 2 --sensitivity 1V/g",
    ),
    "titled-channels.csv": (
        lines("Capture\nt (s),1,2\n", lambda n, t, a: f"{t},{a / 7},{a}"),
        "--column 2 --unit g",
    ),
    "microseconds.csv": (lines("Time,Bed\n(us),(g)\n\n", lambda n, t, a: f"{500 * n},{a}"), ""),
    "rounded.csv": (lines("t (s),a (g)\n", lambda n, t, a: f"{t:.3f},{a}"), "--rate 2kHz"),
    "side-notes.csv": (
        lines("", lambda n, t, a: f"{SIDE_NOTES[n] if n < 5 else ','},,{t},{a},"),
        "--column 5 --unit g --rate 2kHz",
    ),
    "sequence.csv": (
        lines("X,CH1,Start,Increment,\nSequence,Volt,0,5e-4\n", lambda n, t, a: f"{n},{a},"),
        "--skip-rows 2 --unit V --sensitivity 1V/g --rate 2kHz",
    ),
    "no-x.lvm": (labview("No"), "--column Housing --unit g --rate 2kHz"),
    "one-x.lvm": (labview("One", ",") + "\n\n \n", "--column Housing"),
}


def saved(folder, name):
    (folder / name).write_text(FILES[name][0])
    return folder / name


@pytest.mark.parametrize("name", FILES)
def test_each_instrument_s_file_gives_the_same_acceleration(tmp_path, name):
    found = answer("vibration", saved(tmp_path, name), *FILES[name][1].split())
    assert found["acceleration"]["rms"] == approx(RMS, rel=1e-4)
    assert found["velocity"]["rms"] == approx(RMS / (math.tau * 100), rel=1e-3)
    assert found["inputs"][0]["rows"] == 400


@pytest.mark.parametrize("binary", [0, 1])
def test_a_universal_file(tmp_path, binary):
    common = {"type": 58, "binary": binary, "func_type": 1, "x": TIME, "abscissa_spacing": 1}
    common |= {"rsp_node": 1, "rsp_dir": 1, "ref_node": 1, "ref_dir": 1}
    common |= {"rsp_ent_name": "NONE", "ref_ent_name": "NONE", "orddenom_spec_data_type": 0}
    common |= {"abscissa_spec_data_type": 17, "ordinate_spec_data_type": 12}
    common |= {"ordinate_axis_units_lab": "g"}
    sets = [common | {"id1": "Bed", "data": TONE / 9}, common | {"id1": "Housing", "data": TONE}]
    pyuff.UFF(str(path := tmp_path / "a.uff")).write_sets(sets, mode="add")
    found = answer("vibration", path, "--column", "Housing")
    assert found["acceleration"]["rms"] == approx(RMS, rel=1e-4)
    path.write_text("not a Universal File")
    assert invoke("vibration", path).exit_code == 2


@pytest.mark.parametrize(
    ("name", "flags", "message"),
    [
        ("volts.csv", "--unit g", "is a voltage; give the accelerometer's --sensitivity"),
        ("milli-g.csv", "--unit g", "is in mg, but --unit says g"),
        ("milli-g.csv", "--sensitivity 1V/g", "is in mg, which is no unit of voltage"),
        ("volts.csv", "--sensitivity 100", "'100' is not a sensitivity"),
        ("channels.csv", "", "choose from '1 (Volt)', '2 (Volt)'"),
        ("rounded.csv", "", "give the --rate at which it was sampled, which is about 2000 Hz"),
        ("rounded.csv", "--rate 1kHz", "shows 2000 rows a second"),
        ("sequence.csv", "", "give --skip-rows 2"),
        ("milli-g.csv", "--lowest 3kHz", "--lowest must be under 1000 Hz"),
    ],
)
def test_no_flag_overrides_what_the_file_says(tmp_path, name, flags, message):
    done = invoke("vibration", saved(tmp_path, name), *flags.split())
    assert (done.exit_code, message in done.output) == (2, True), done.output


def test_a_record_that_lacks_a_signal_says_so_and_advises_no_flag(tmp_path):
    file = write(tmp_path / "a.csv", {"t (s)": TIME})
    assert "none of accelerations" in invoke("vibration", file).output
    file = write(file, {"t (s)": TIME, "x (um)": TONE})
    assert "each of two probes, but has 1" in invoke("orbit", file, "--speed", "600rpm").output


def test_a_rate_does_not_hide_a_dropout(tmp_path):
    kept = np.delete(np.arange(400), range(200, 230))
    for heading in ("t (s)", "time"):
        file = write(tmp_path / "a.csv", {heading: TIME[kept].round(3), "a (g)": TONE[kept]})
        assert "rows are missing here" in invoke("vibration", file, "--rate", "2kHz").output
    file = write(file, {"a (g)": [*TONE[:99], "NaN", *TONE[100:]]})
    assert "a.csv:101: 'a' is empty" in invoke("vibration", file, "--rate", "2kHz").output


def test_the_output_names_what_was_used(tmp_path):
    arguments = "vibration", saved(tmp_path, "channels.csv"), *FILES["channels.csv"][1].split()
    assert answer(*arguments)["inputs"] == [
        {
            "file": str(arguments[1]),
            "rows": 400,
            "first_line": 3,
            "last_line": 402,
            "columns": [
                {"role": "time", "number": 1, "heading": "x-axis (second)", "unit": "second"},
                {"role": "acceleration", "number": 3, "heading": "2 (Volt)", "unit": "Volt"},
            ],
            "unused": ["1 (Volt)"],
        }
    ]
    text = invoke(*arguments).output
    assert "lines 3 to 402" in text
    assert "acceleration: column 3, '2 (Volt)', in Volt" in text


@pytest.mark.parametrize("centre", [0.03, 0.1, 0.5, 0.96])
def test_a_knock_counts_the_same_wherever_it_falls(centre):
    """The displacement is a Gaussian pulse of 200 Hz, which is differentiated in closed form."""
    time, w, width = np.arange(4000) / 4000 - centre, math.tau * 200, 0.006
    pulse = 1e-5 * np.exp(1j * w * time - time**2 / (2 * width**2))
    slope = 1j * w - time / width**2
    motions = np.real([(slope**2 - 1 / width**2) * pulse, slope * pulse, pulse])
    found = vibration(4000, motions[0] + 9.81, 2)["vibration"]
    assert list(found["rms"]) == approx(motions.std(axis=1), rel=2e-3)
    assert list(found["peak"]) == approx(np.abs(motions).max(axis=1), rel=2e-3)


@pytest.mark.parametrize("seed", range(8))
def test_a_steady_tone_on_a_drift_has_its_own_rms_and_peak(seed):
    random, time = np.random.default_rng(seed), np.arange(8000) / 4000
    w, phase = math.tau * random.uniform(12, 150), random.uniform(0, math.tau)
    found = vibration(4000, np.sin(w * time + phase) + 9.81 + 0.3 * time, 2)["vibration"]
    amplitudes = w ** -np.arange(3.0)
    assert list(found["rms"]) == approx(amplitudes / math.sqrt(2), rel=0.005)
    assert list(found["peak"]) == approx(amplitudes, rel=0.02)


def test_the_rms_of_noise_is_that_of_its_lines_within_the_band():
    """By Parseval's theorem. The velocity's band ends at 1000 Hz."""
    noise = np.random.default_rng(0).normal(size=40_000)
    hertz, squares = fft.rfftfreq(40_000, 1 / 8000), 2 * np.abs(fft.rfft(noise) / 40_000) ** 2
    inside = (hertz >= 10) & (hertz <= 1000)
    velocity = math.sqrt((squares[inside] / (math.tau * hertz[inside]) ** 2).sum())
    found = vibration(8000, noise, 10)["vibration"]["rms"]
    assert list(found[:2]) == approx([math.sqrt(squares[hertz >= 10].sum()), velocity], rel=0.02)


def nose(angle):
    """In um: an eccentricity of 10, and order 3 of amplitude 1, so 2 of synchronous motion."""
    return 10 * np.exp(1j * angle) + np.exp(3j * angle)


@pytest.mark.parametrize(
    ("headings", "size", "flags"),
    [
        (("x (mil)", "y (mil)"), 25.4, ""),
        (("x (mV)", "y (mV)"), 0.2, "--scale 0.2mm"),
        (("1 (V)", "2 (V)"), 200, "--scale 0.2mm --x-column 1 --y-column 2"),
    ],
)
def test_probes_in_other_units(tmp_path, headings, size, flags):
    """The times are rounded to a third of a step, which must not pass for asynchronous motion."""
    time = np.arange(1200) / 3000
    moved = nose(math.tau * 25 * time) / size
    columns = {"t (s)": time.round(4), headings[0]: moved.real, headings[1]: moved.imag}
    found = answer("orbit", write(tmp_path / "a.csv", columns), "--speed=1500rpm", *flags.split())
    assert found["fixed_synchronous"] == approx(2e-6, rel=1e-3)
    assert found["fixed_asynchronous"] < 2e-9


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--x-column 1 --y-column 2 --unit um", "is a voltage; give the length of one volt"),
        ("--x-column 2 --y-column 3 --scale 1um", "both name '2 (V)'"),
        ("--x-column t --y-column 2 --scale 1um", "names 't (s)', which is not a probe"),
    ],
)
def test_the_wrong_columns_are_not_taken_for_probes(tmp_path, flags, message):
    file = write(tmp_path / "a.csv", {"t (s)": TIME, "1 (V)": TONE, "2 (V)": TONE})
    assert message in invoke("orbit", file, "--speed=1500rpm", *flags.split()).output


def test_an_encoder_may_count_either_way(tmp_path):
    """Seen from the spindle, order 3 becomes order 2, and the eccentricity a constant."""
    for sense in (1, -1):
        angle = sense * math.tau * np.arange(600) / 120
        columns = {"angle (deg)": np.degrees(angle) % 360}
        columns |= {"x (um)": nose(angle).real, "y (um)": nose(angle).imag}
        found = answer("orbit", write(tmp_path / "a.csv", columns))
        assert (found["fixed_synchronous"], found["rotating_synchronous"]) == approx((2e-6, 2e-6))
        against = answer("orbit", tmp_path / "a.csv", f"--speed={-sense}rpm")["notes"]
        assert "runs against the spindle's rotation" in against[-1]


def test_the_speed_is_found_in_a_record_of_thousands_of_turns(tmp_path):
    time = np.arange(40_000) / 250
    moved = 10 * np.exp(1j * math.tau * 24.7137 * time)
    columns = {"t (s)": time, "x (um)": moved.real.round(5), "y (um)": moved.imag.round(5)}
    found = answer("orbit", write(tmp_path / "a.csv", columns), "--speed=1500rpm")
    assert found["speed_rpm"] == approx(60 * 24.7137, rel=1e-9)
