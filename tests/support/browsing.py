"""Reading and using report.html in a browser."""

import csv

from running import call
from selenium.webdriver.support.select import Select

from waccflow.report.spread_figures import spread_figures

DRAWN_TABLES = ("uncertainty", "uncertainty_lcoe", "drivers", "difference_drivers")
MARKUP = "<script>window.ran=1<img src=x onerror=window.ran=1>"


def scenarios_of(browser, dataset, out):
    """Runs the dataset, and shows each scenario of its report in turn."""
    call("waccflow", "run", dataset, "--out", out)
    browser.get((out / dataset.name / "report.html").as_uri())
    chooser = Select(browser.find_element("id", "scenario"))
    for name in [option.text for option in chooser.options]:
        chooser.select_by_visible_text(name)
        yield name
    assert errors(browser) == []


def errors(browser):
    return [entry["message"] for entry in browser.get_log("browser") if entry["level"] == "SEVERE"]


def choose(browser, selector, text):
    Select(browser.find_element("css selector", selector)).select_by_visible_text(text)


def texts(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)"
    return browser.execute_script(script, selector)


def drawn_bars(browser, section):
    """Each level bar's width in pixels, by the label that stands beside it, from top to bottom."""
    labels = browser.find_elements("css selector", f"#{section} .ytick text")
    bars = [bar.rect for bar in browser.find_elements("css selector", f"#{section} .bars .point path")]
    widths = {}
    for label in sorted(labels, key=lambda label: label.rect["y"]):
        middle = label.rect["y"] + label.rect["height"] / 2
        [beside] = [bar for bar in bars if bar["y"] < middle < bar["y"] + bar["height"]]
        widths[label.get_property("textContent")] = beside["width"]
    return widths


def csv_rows(file):
    with file.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def plotted(browser, section):
    return browser.execute_script(f"return document.querySelector('#{section} .js-plotly-plot').data")


def charts(browser, section):
    """The traces of each of a section's charts."""
    script = f"return [...document.querySelectorAll('#{section} .js-plotly-plot')].map(chart => chart.data)"
    return browser.execute_script(script)


def figures_with_draws(results):
    tables = {name: results.columns(name) for name in DRAWN_TABLES}
    return results.figures() | {"spread": spread_figures(results.spread, tables)}
