"""report.html in a real browser that has no network."""

import os
import shutil

import pandas as pd
import pytest
from editing import CONVERSION, PV, ROOT
from running import call
from selenium import webdriver
from selenium.webdriver.support.select import Select

BROWSER, DRIVER = shutil.which("chromium") or shutil.which("google-chrome"), shutil.which("chromedriver")
FLAGS = ("headless", "disable-gpu", "disable-quic", "disable-background-networking", "disable-component-update")
MARKUP = "<script>window.ran=1<img src=x onerror=window.ran=1>"


@pytest.fixture(scope="module")
def browser():
    if not (BROWSER and DRIVER):
        assert not os.environ.get("CI"), "CI must install Chromium and its driver"
        pytest.skip("Chromium and chromedriver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = BROWSER
    # Chromium's sandbox cannot start as root.
    for flag in (*FLAGS, "host-resolver-rules=MAP * ~NOTFOUND", *["no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as driver:
        driver.set_network_conditions(offline=True, latency=0, throughput=0)
        yield driver


def scenarios_of(browser, dataset, out):
    """Runs the dataset, and shows each scenario of its report in turn."""
    call("waccflow", "run", dataset, "--out", out)
    browser.get((out / dataset.name / "report.html").as_uri())
    chooser = Select(browser.find_element("id", "scenario"))
    for name in [option.text for option in chooser.options]:
        chooser.select_by_visible_text(name)
        yield name
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


def plotted(browser, section):
    return browser.execute_script(f"return document.querySelector('#{section} .js-plotly-plot').data")


def test_each_scenario_shows_the_numbers_of_its_tables(browser, tmp_path):
    shown = {}
    for scenario in scenarios_of(browser, ROOT / "datasets/six_countries", tmp_path):
        folder = tmp_path / "six_countries" / scenario
        npc, shown[scenario] = pd.read_csv(folder / "npc.csv").total, browser.find_element("id", "npc").text
        assert shown[scenario] == f"{npc.sum():,.0f} million Euro"
        bars = pd.DataFrame([trace["y"] for trace in plotted(browser, "overTime")])
        assert bars.sum().tolist() == pytest.approx(npc.tolist(), rel=1e-5)
        if scenario != "uniform":
            [heat] = plotted(browser, "waccMap")
            wacc = pd.read_csv(folder / "wacc.csv").set_index(["technology", "location", "year"]).wacc
            cell = heat["z"][heat["y"].index("photovoltaics")][heat["x"].index("EL")]
            assert cell == pytest.approx(100 * wacc["photovoltaics", "EL", 2030], rel=1e-5)
    assert len(set(shown.values())) == 5


def test_a_projects_report(browser, tmp_path):
    scenarios = 0
    for scenario in scenarios_of(browser, ROOT / "datasets/mini_grid", tmp_path):
        npc = pd.read_csv(tmp_path / "mini_grid" / scenario / "methods.csv").npc
        cells = browser.find_elements("css selector", "#methods tbody td:nth-child(2)")
        assert [cell.text for cell in cells] == [f"{value:,.0f}" for value in npc]
        scenarios += 1
    assert scenarios > 1


@pytest.mark.parametrize("name", ["<script>", MARKUP, "=1+1"])
def test_a_name_stays_text(browser, farm, tmp_path, name):
    (farm.path / PV).rename(farm.path / CONVERSION / name)
    for file in ("system.json", "plan/activity.csv", "plan/capacity_addition.csv"):
        farm.replace(file, "photovoltaics", name)
    for scenario in scenarios_of(browser, farm.path, tmp_path / "out"):
        assert f"saves most for {name} in" in browser.find_element("id", "answer").text
        assert f"{name}, DE" in browser.find_element("id", "derisking").text
        assert browser.execute_script("return window.ran") is None
        # A spreadsheet would run a cell that starts with "=".
        cells = pd.read_csv(tmp_path / "out/solar_farm" / scenario / "wacc.csv").technology
        assert set(cells) == {"'" * name.startswith("=") + name}
