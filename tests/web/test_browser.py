"""The workbench in a headless Chromium, as a designer uses it. The tests follow one another."""

import pytest
from playwright.sync_api import expect

from hydrospindle.results.table import read_table
from tests.helpers import study_text
from tests.workbench import CHROMIUM, browser_at, figure, serving, settle

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")]
expect.set_options(timeout=60_000)

TITLE = "<img src=x onerror=alert(1)> {{ 7*7 }}"
TEXT = "# My bearing.\n" + study_text(points={"speed": "0 rpm", "load": {"y": "-100 N"}}).replace(
    "2 MPa", "2 MPa  # the old pump"
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("browser")
    (folder / "a.yaml").write_text(TEXT)
    return folder


@pytest.fixture(scope="module")
def page(folder):
    with serving(folder) as address, browser_at(address) as own:
        own.get_by_role("button", name="a.yaml").click()
        settle(own)
        yield own


def enter(box, text):
    box.fill(text)
    box.press("Enter")


def test_a_slider_moves_the_figures_beside_the_pinned_ones(page):
    """With capillaries, the stiffness is in proportion to the supply pressure."""
    assert "token" not in page.url
    page.get_by_role("button", name="Pin", exact=True).click()
    page.get_by_label("Supply pressure slider").press("Home")
    expect(figure(page, "Stiffness")).to_contain_text("−75 %")
    page.get_by_label("Supply pressure slider").fill("3")
    expect(figure(page, "Stiffness")).to_contain_text("+50 %")
    expect(page.locator("#pinned")).to_contain_text("supply.pressure: 2 MPa → 3 MPa")
    settle(page)
    assert page.locator("[data-panel=curves] .scatterlayer .trace").count() == 2 * 4
    assert page.locator("#map image").count() == 1


def test_an_error_stands_beside_its_field_and_marks_the_figures(page):
    row = page.locator("#sliders .slider", has_text="Clearance")
    enter(row.get_by_label("Clearance", exact=True), "40 kg")
    expect(row.locator(".problem")).to_contain_text("'kg' is not a unit of length")
    expect(page.locator("[data-panel=point]")).to_have_class("stale")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#refusal")).to_contain_text("The study has an error")
    page.get_by_role("button", name="Undo").click()
    expect(row.locator(".problem")).to_be_empty()
    expect(page.locator("[data-panel=point]")).not_to_have_class("stale")
    expect(row.get_by_label("Clearance", exact=True)).to_have_value("40")


def test_a_reload_keeps_the_changes_the_pin_and_what_is_being_typed(page):
    page.get_by_label("Add a key to the study").select_option("Title")
    page.get_by_label("Title", exact=True).fill(TITLE)
    page.reload()
    expect(page.get_by_label("Title", exact=True)).to_have_value(TITLE)
    expect(figure(page, "Stiffness")).to_contain_text("+50 %")
    expect(page.locator("#pinned")).to_contain_text(TITLE)


def test_saving_changes_those_lines_alone(page, folder):
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#unsaved")).to_be_hidden()
    assert (folder / "a.yaml").read_text() == TEXT.replace("2 MPa", "3 MPa") + f"title: {TITLE}\n"


def test_a_run_opens_its_report_with_the_same_figures(page, folder):
    shown = figure(page, "Flow").locator("strong").inner_text().split()[0]
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator("#running")).to_be_visible()
    # The first step's number is padded to the width of the last one's.
    expect(page.locator("#log pre")).to_contain_text("[ 1/")
    assert "Planning" not in page.locator("#running").inner_text()
    report = page.frame_locator("iframe")
    expect(report.locator("h1")).to_have_text(TITLE, timeout=300_000)
    expect(report.locator("#verdict")).to_contain_text("The design runs at every point")
    flow = read_table(folder / "results/test/bearings/front/points.csv")["flow"][0]
    assert shown == f"{6e4 * flow:.3g}"
    link = page.get_by_role("link", name="front-bush.pdf").get_attribute("href")
    assert (
        page.evaluate("async (link) => (await (await fetch(link)).text()).slice(0, 4)", link)
        == "%PDF"
    )
    page.get_by_label("Supply pressure slider").fill("4")
    expect(page.locator("#files")).to_contain_text("Out of date")
