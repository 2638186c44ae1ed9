"""The papers' figures as recomputed by other means, and the monograph's correlations.

The torques are Table 1 of Tymoshenko and others, on the press joints of roller chains.
"""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from hydrospindle.metrology.statistics.averaging import Line, mountings
from hydrospindle.metrology.statistics.samples import kernel_estimate
from tests.helpers import ROOT
from tests.metrology.commands import answer, invoke, write

TORQUES = {
    "Renold": [5.3, 6.7, 7.3, 6.4, 8.2, 7.8],
    "Regina": [14.3, 13.6, 12.4, 14.7, 15.3, 12.7, 14.3, 13.5, 14.9, 15.7],
    "Elite": [13.2, 14.8, 15.6, 16.8, 15.8, 17.3, 15.7, 18.5, 12.5, 17.8],
    "Chain-Belt": [10.2, 11.5, 12.7, 14.0, 14.3, 12.5, 11.8, 12.9, 16.4, 15.8],
}


def test_one_sample_and_its_risk():
    found = answer(
        "sample", ROOT / "tests/published/measured/sample-torque.csv", "--lower-limit", 6
    )
    assert (found["count"], found["mean"], found["variance"]) == approx((6, 6.95, 1.099))
    risks = (
        found["reject_risk"],
        found["predictive_reject_risk"],
        found["kernel_estimate"]["reject_risk"],
    )
    assert risks == approx((0.182415, 0.219869, 0.029722), abs=1e-6)
    assert found["rejects"] == 1
    # From tables, with 5 degrees of freedom: t = 2.5706; chi-square = 12.833 and 0.8312.
    assert found["mean_interval"][1] == approx(6.95 + 2.5706 * np.sqrt(1.099 / 6), abs=1e-4)
    assert found["variance_interval"] == approx([5 * 1.099 / 12.833, 5 * 1.099 / 0.8312], rel=1e-4)


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        (list, [7.3029, 0.4778, 14.6170, 0.6868, 16.3174, 3.1685, 14.3637, 2.5319]),
        (reversed, [6.4877, 0.5974, 14.0324, 0.5604, 14.6395, 1.8666, 12.0129, 1.7746]),
        (sorted, [7.4211, 0.3869, 14.9546, 0.3142, 17.1852, 0.9952, 14.8095, 1.5073]),
    ],
)
def test_the_kernel_estimate_depends_on_the_order(order, expected):
    found = [kernel_estimate(np.array([*order(values)])) for values in TORQUES.values()]
    assert np.ravel(found) == approx(expected, abs=6e-5)


def test_the_kernel_estimate_against_its_density_integrated():
    values = 1e6 + np.random.default_rng(1).normal(size=9)
    t = np.linspace(values.min(), values.max(), 20_001)
    density = np.full_like(t, 1 / np.ptp(t))
    for value in values:
        density += stats.norm.pdf(t, value, np.ptp(t) / 6)
        density /= integrate.simpson(density, x=t)
    mean = integrate.simpson(density * (t - 1e6), x=t)
    variance = integrate.simpson(density * (t - 1e6 - mean) ** 2, x=t)
    assert np.subtract(kernel_estimate(values), (1e6, 0)) == approx([mean, variance], abs=1e-7)


def test_the_four_makes_compared(tmp_path):
    rows = [(name, value) for name, values in TORQUES.items() for value in values]
    path = write(
        tmp_path / "a.csv", dict(zip(("make", "torque_Nm"), zip(*rows, strict=True), strict=True))
    )
    pairs = answer("sample", path, "--group", "make")["comparisons"]
    assert [p["kernel_t"] for p in pairs] == approx(
        [16.9853, 11.1118, 9.6364, 2.5979, 0.4236, 2.4548], abs=1e-4
    )
    assert [p["welch"]["p"] for p in pairs] == approx([0, 0, 0, 0.0318, 0.2048, 0.0076], abs=1e-4)
    assert pairs[3]["student"]["p"] == approx(
        stats.ttest_ind(TORQUES["Regina"], TORQUES["Elite"]).pvalue
    )
    # Just under the table's one-sided 5 % limit for 9 and 9 degrees of freedom, 3.1789.
    assert pairs[3]["fisher"]["f"] == approx(3.6933 / 1.1693, rel=1e-4)
    assert 0.05 < pairs[3]["fisher"]["one_sided_p"] == approx(0.05, abs=2e-3)
    wide = {name: [*values, *[""] * (10 - len(values))] for name, values in TORQUES.items()}
    assert answer("sample", write(path, wide))["comparisons"] == pairs


def test_feeds_by_position(tmp_path):
    """Steps of 0.1 -+ 0.001 at one position, and of 0.104 -+ 0.001 at the other."""
    travel = [0, 0.099, 0.199, 0.3, 5, 5.103, 5.207, 5.312]
    path = write(tmp_path / "a.csv", {"at": [0] * 4 + [36] * 4, "travel_mm": travel})
    found = answer("sample", path, "--position", "at", "--cumulative")["positions"]
    assert (found["mean"], found["variance_within"], found["variance_between"]) == approx(
        (0.102, 1e-6, 4e-6)
    )
    assert found["variance"] == approx(5e-6)


def test_equal_values_and_too_few(tmp_path):
    found = answer("sample", write(tmp_path / "a.csv", {"x": [0.1] * 3}), "--upper-limit", 1)
    assert (found["variance"], found["reject_risk"], found["kernel_estimate"]) == (0, 0, None)
    assert "under two values" in invoke("sample", write(tmp_path / "a.csv", {"x": [4.5]})).output


def gears(path, teeth, per_turn, turns, extra=True):
    q2 = 2 * np.pi * np.arange(round(per_turn * turns)) / per_turn
    q1 = q2 * teeth[1] / teeth[0]
    error = 10 * np.sin(q1) + 3 * np.sin(2 * q1 + 0.5) + 8 * np.sin(q2 + 1) + 2 * np.sin(3 * q2)
    error += extra * (
        2 * np.sin(3 * q1)
        + 1.5 * np.sin(teeth[0] * q1)
        + np.sin(4 * q2)
        + 0.5 * np.sin(teeth[1] * q2)
    )
    return write(path, {"angle_deg": np.degrees(q2) % 360, "error_arcsec": error})


def largest(part):
    return {
        min(h["orders"].items()): h["amplitude"] for h in part["harmonics"] if h["amplitude"] > 1e-8
    }


def test_two_gears_with_shared_harmonics(tmp_path):
    path = gears(tmp_path / "a.csv", (12, 16), 480, 3)
    found = answer("average", path, "--teeth", "12:16", "--angle-column", "angle")
    assert largest(found["shafts"][0]) == approx({("input", 1): 10, ("input", 2): 3})
    assert largest(found["shafts"][1]) == approx({("output", 1): 8, ("output", 3): 2})
    assert largest(found["shared"]) == approx({("input", 3): 3, ("input", 12): 2})
    assert found["residual"]["rms"] < 1e-10
    assert found["best_mounting"] == 2
    # One record cannot tell whose the shared lines are. Given that, each mounting is exact.
    own = {"input": [(4 / 3, 10, 0), (8 / 3, 3, 0.5), (4, 2, 0), (16, 1.5, 0)]}
    own["output"] = [(1, 8, 1), (3, 2, 0), (4, 1, 0), (16, 0.5, 0)]
    lines = [Line(f, {name: 0}, 1j * a * np.exp(-1j * p)) for name in own for f, a, p in own[name]]
    spans = [np.ptp(error) for error in mountings(lines, "output", (12, 16))]
    assert spans == approx([46.4576, 42.1265, 39.8966, 44.0439], abs=0.02)


@pytest.mark.parametrize(
    ("flags", "turns"), [(["--teeth", "17:40"], 17), (["--ratio", "40/17"], 9.4)]
)
def test_a_period_that_is_no_whole_number_of_rows_and_a_record_of_any_length(
    tmp_path, flags, turns
):
    path = gears(tmp_path / "a.csv", (17, 40), 250, turns, extra=False)
    found = answer("average", path, *flags, "--per-turn", 250, "--column", "error", "--orders", 6)
    assert sorted(largest(found["shafts"][0]).values()) == approx([3, 10])
    assert sorted(largest(found["shafts"][1]).values()) == approx([2, 8])


def test_the_monographs_response_surface(tmp_path):
    """Its runs are not published. Its model must come back from its design, with its limits."""
    corners = [(*x, np.prod(x)) for x in product((-1, 1), repeat=4)]
    x = np.vstack([corners, 1.414 * np.eye(5), -1.414 * np.eye(5), np.zeros(5)])
    n, t, s, d, p = x.T
    ron = (
        8.861 + 1.26 * n + 1.07 * t + 1.04 * s + 0.976 * d - 0.86 * p + 0.57 * t * s + 0.43 * t * p
    )
    ron += 0.69 * s * d - 0.56 * s * p + 1.717 * n**2 + 1.151 * p**2
    coding = {
        "n": (1500, 900),
        "t": (0.8, 0.4),
        "S": (0.128, 0.072),
        "D": (4360, 2150),
        "p": (3, 1),
    }
    columns = {name: a + b * own for (name, (a, b)), own in zip(coding.items(), x.T, strict=True)}
    columns |= {f"y{i}": ron + 0.4 * (i - 2) for i in range(5)}
    flags = [f"--response=y{i}" for i in range(5)] + [
        f"--factor={k}={a}:{b}" for k, (a, b) in coding.items()
    ]
    found = answer("surface", write(tmp_path / "a.csv", columns), *flags)
    kept = {term["term"]: term["kept"] for term in found["terms"] if term["kept"]}
    assert len(kept) == 12
    assert (kept["constant"], kept["n*n"], kept["S*p"]) == approx((8.861, 1.717, -0.56))
    limits = found["t_limit"], found["adequacy"]["limit"], found["cochran"]["limit"]
    assert limits == approx((1.9822, 1.760, 0.150), abs=6e-4)
    assert found["cochran"]["g"] == approx(1 / 27)
    # Of an orthogonal term: the replicates' variance, 0.4, over 5 times its sum of squares.
    assert found["terms"][1]["standard_error"] == approx(np.sqrt(0.4 / 5 / (n @ n)))
    own = found["uncoded"]
    assert (own["p*p"], own["n*n"], own["n"]) == approx((1.151, 2.12e-6, -4.95e-3), rel=3e-3)
    assert -own["n"] / own["n*n"] / 2 == approx(1170, abs=1)


def test_a_surface_that_does_not_fit_and_one_that_cannot_be_fitted(tmp_path):
    x = np.repeat(np.arange(5.0), 2) + 10
    path = write(tmp_path / "a.csv", {"x": x, "y": (x - 12) ** 3 + np.tile([0.1, -0.1], 5)})
    # The cubic's part that no parabola holds is 1.2 (-1, 2, 0, -2, 1), twice over.
    assert answer("surface", path, "--response", "y")["adequacy"]["f"] == approx(
        2 * 14.4 / 3 / 0.02
    )
    refused = invoke(
        "surface", write(path, {"x": [1, 1, 3, 3], "y": [2, 3, 5, 7]}), "--response", "y"
    )
    assert "cannot tell the term x*x" in refused.output


@pytest.mark.parametrize(
    ("measured", "model", "expected"),
    [
        (
            [4.94, 5.30, 4.46, 4.63, 5.00, 6.18, 6.34],
            [6.09, 5.54, 5.38, 5.60, 6.19, 7.17, 8.54],
            (0.8944, 0.0756, 11.83),
        ),
        (
            [6.42, 4.56, 4.63, 4.56, 5.18, 6.20],
            [7.39, 6.06, 5.30, 5.12, 5.51, 6.48],
            (0.8565, 0.1087, 7.88),
        ),
    ],
)
def test_the_monographs_two_correlations(tmp_path, measured, model, expected):
    """Table 3.3, against speed and against pressure. The second file has its rows reversed."""
    at = 300 * np.arange(2, len(model) + 2)
    first = write(tmp_path / "a.csv", {"at": at, "ron": measured})
    (found,) = answer(
        "correlate", first, write(tmp_path / "b.csv", {"at": at[::-1], "ron": model[::-1]})
    )["correlations"]
    assert (found["r"], found["error"], found["ratio"]) == approx(expected, rel=1e-3)
    t = found["r"] * np.sqrt((len(at) - 2) / (1 - found["r"] ** 2))
    assert found["p"] == approx(2 * stats.t.sf(t, len(at) - 2))
    size = stats.permutation_test(
        [model],
        lambda y: abs(np.corrcoef(measured, y)[0, 1]),
        permutation_type="pairings",
        alternative="greater",
    )
    assert found["permutation_p"] == approx(size.pvalue)


def test_a_mistyped_setting_does_not_pair_rows_by_their_order(tmp_path):
    first = write(tmp_path / "a.csv", {"at": [1, 2, 3, 4], "ron": [1, 2, 4, 8]})
    second = write(tmp_path / "b.csv", {"at": [4, 3, 2.5, 1], "ron": [8, 4, 2, 1]})
    done = invoke("correlate", first, second)
    assert done.exit_code == 2
    assert "b.csv:4: this 'at' is not in" in done.output


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [
        ((8.7, 0.03, "bore", 6, 0.05), (22.8287, 0.1310, 0.0985)),
        ((8.7, 0.03, "wall", 1.35, 0.04), (22.8287, 0.2381, 0.1717)),
        ((12, 0.027, "bore", 10, 0.036), (34.4621, 0.1001, 0.0722)),
        ((32, 0.039, "wall", 1.5, 0.04), (95.7413, 0.2525, 0.1786)),
    ],
)
def test_the_blank_of_a_bush(sizes, expected):
    outer, wide, name, inner, tolerance = sizes
    flags = [f"--outer={outer}mm", f"--outer-tolerance={wide}mm", f"--{name}={inner}mm"]
    found = answer("blank", *flags, f"--{name}-tolerance={tolerance}mm")
    keys = ("length", "worst_case_tolerance", "statistical_tolerance")
    assert [1e3 * found[key] for key in keys] == approx(expected, abs=6e-5)
    assert found["sharply_curved"] == (outer < 30)


def test_the_bend_for_one_per_cent_of_wear():
    found = answer("bend", "--radius=5mm", "--pitch=0.75inch", "--worn-pitch=19.2405mm")
    assert (found["angle_deg"], 1e3 * found["bent_length"], 1e3 * found["hump"]) == approx(
        (27.9162, 9.7446, 1.1637), abs=6e-5
    )
    assert invoke("bend", "--radius=0.01mm", "--pitch=19mm", "--worn-pitch=20mm").exit_code == 2
    assert invoke("blank", "--outer=5mm", "--bore=6mm").exit_code == 2


def test_uneven_angles_give_the_same_shafts(tmp_path):
    angle = np.cumsum(np.random.default_rng(0).uniform(0.005, 0.02, 3000))
    error = 10 * np.sin(4 / 3 * angle) + 8 * np.sin(angle + 1) + 2 * np.sin(3 * angle)
    path = write(tmp_path / "a.csv", {"angle_rad": angle, "error_arcsec": error})
    found = answer("average", path, "--teeth", "12:16", "--angle-column", "angle")
    assert largest(found["shafts"][0]) == approx({("input", 1): 10})
    assert largest(found["shafts"][1]) == approx({("output", 1): 8, ("output", 3): 2})


@pytest.mark.parametrize(
    ("heading", "names", "flags"),
    [
        ("Block", ("B1", "B2"), []),
        ("Blocks", (1, 2), []),
        ("operator", ("Ann", "Ben"), []),
        ("day", (3, 4), ["--block", "day"]),
    ],
)
def test_a_central_composite_design_in_two_blocks(tmp_path, heading, names, flags):
    """The second block lies 5 lower. The centre runs' errors sum to zero, so the fit is exact."""
    centre, star = [(0, 0)] * 3, [(1.414, 0), (-1.414, 0), (0, 1.414), (0, -1.414)]
    speed, feed = np.array([*product((-1, 1), repeat=2), *centre, *star, *centre]).T
    values = 20 + speed + 0.5 * feed - speed**2 + np.repeat([0, -5], 7)
    values += np.tile([0, 0, 0, 0, 0.1, 0, -0.1], 2)
    columns = {"speed": speed, "feed": feed, heading: np.repeat(names, 7), "y": values}
    found = answer("surface", write(tmp_path / "a.csv", columns), "--response", "y", *flags)
    assert found["uncoded"] == approx({"constant": 20, "speed": 1, "feed": 0.5, "speed*speed": -1})
    assert [each["offset"] for each in found["blocks"]["offsets"]] == approx([0, -5])
    assert found["degrees_of_freedom"] == 4


@pytest.mark.parametrize(
    ("text", "flags", "means"),
    [
        ("s,x\nMin,1\nMin,3\nNominal,4\nNominal,6\nMax,7\nMax,9\n", ["--group=s"], [2, 5, 8]),
        ("s,x\nMin,1\nMean,4\nMax,7\nMin,3\nMean,6\nMax,9\n", ["--group=s"], [2, 5, 8]),
        ("s,x\na,1\na,3\nMean,2\nb,4\nb,6\nMean,5\n", ["--group=s"], [2, 5]),
        ("s,x\na,1\nb,3\nc,8\nMin,1\nMax,8\n", [], [4]),
        ("Torque of joints\n6 joints : batch 4\n\ntorque\n 7.1\n 7.3\n", [], [7.2]),
        ("Lot 4 of 12\n3 parts at 20 C\na b\n1.5 2.5\n2.5 3.5\n3.5 4.5\n", [], [2.5, 3.5]),
        ("3\n5.5\n6.5\n6.0\n", [], [6]),
        ("1,2\n5.5,6.5\n6.5,7.5\n", [], [6, 7]),
        ("a,b\n1,2\n5.5,6.5\n5.5,6.5\n", [], [4, 5]),
        ("3\n5\n6\n6\n", [], [5]),
        ("x\n1\n2\n3\n6\n", [], [3]),
        ("a,b\n9,9\nx,y\n1.5,3\n2.5,5\n", ["--skip-rows=2"], [2, 4]),
    ],
)
def test_which_rows_are_data(tmp_path, text, flags, means):
    (tmp_path / "a.csv").write_text(text)
    found = answer("sample", tmp_path / "a.csv", *flags)["samples"]
    assert [each["mean"] for each in found] == approx(means)


@pytest.mark.parametrize(
    "text",
    ["x\n5\nNA\n7\n", "x\n5\n7\nNA\n", "x\nNA\n5\n7\n", "x\n5\n\n6\n7\n", "x,y\n5,1\n-,-\n7,3\n"],
)
def test_no_missing_value_is_dropped_without_a_note(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    found = answer("sample", tmp_path / "a.csv")
    assert found["samples"][0]["mean"] == 6
    assert "Left out" in found["notes"][0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("no,d\n1,1.5\n2,2.5\n3,3.1\n,7.1\n", "a.csv:5: '7.1' is the sum"),
        ("part,d\na,1.5\nb,2.5\nc,3.1\n,2.37\n", "a.csv:5: '2.37' is the mean"),
        ("d\n5.1\n5.3\n5.2\n5.4\n21.0\n5.25\n", "a.csv:6: '21.0' is the sum"),
        ("d\n5.1\n5.3\n5.5\n\n5.3\n", "a.csv:6: '5.3' is the mean"),
    ],
)
def test_a_summary_without_a_label_is_refused(tmp_path, text, message):
    (tmp_path / "a.csv").write_text(text)
    done = invoke("sample", tmp_path / "a.csv")
    assert (done.exit_code, message in done.output) == (2, True)


def test_a_unit_in_both_the_heading_and_the_next_row_is_no_part_of_the_name(tmp_path):
    found = answer("sample", write(tmp_path / "a.csv", {"torque_Nm": ["Nm", 5.5, 6.5]}))
    assert (found["name"], found["unit"]) == ("torque", "Nm")


def test_a_factor_with_an_unknown_unit_in_its_cells_is_not_dropped(tmp_path):
    speed, feed = np.array(list(product((1, 2, 3), repeat=2))).T
    columns = {"speed": speed, "feed": [f"{each} ipr" for each in feed], "y": speed + feed}
    done = invoke("surface", write(tmp_path / "a.csv", columns), "--response", "y")
    assert (done.exit_code, "'1 ipr', which is not a number" in done.output) == (2, True)
