"""Measures a report in Chromium: how long its what-if panel takes to answer, and how large the file is.

Usage: python benchmarks/report_panel.py REPORT.html
"""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from selenium import webdriver

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
DRIVER = shutil.which("chromedriver")
FLAGS = (
    "headless",
    "disable-gpu",
    "disable-quic",
    "disable-background-networking",
    "disable-component-update",
    "host-resolver-rules=MAP * ~NOTFOUND",
    "window-size=1280,900",
)
# Shifts the WACC of every plant in every country, which is the most work that the panel can be given. The time runs
# from the reader's input until the browser has painted the answer. The curve, which follows later, is not included.
ASK = """
const [points, done] = arguments;
const field = document.querySelector("#whatIf [name=add]");
const saving = () => document.querySelector("#whatIf .saving").dataset.value;
const before = saving();
const start = performance.now();
field.value = points;
field.dispatchEvent(new Event("input", { bubbles: true }));
requestAnimationFrame(() => setTimeout(() => done([performance.now() - start, saving() !== before])));
"""
QUESTIONS = 11


@dataclass(frozen=True)
class PanelCost:
    # The median of several answers.
    milliseconds: float
    megabytes: float


def has_browser() -> bool:
    return bool(BROWSER and DRIVER)


def offline_browser() -> webdriver.Chrome:
    """Start Chromium without a window and without a network."""
    assert BROWSER and DRIVER, "Install Chromium and chromedriver."
    options = webdriver.ChromeOptions()
    options.binary_location = BROWSER
    for flag in FLAGS:
        options.add_argument(f"--{flag}")
    # Chromium's sandbox cannot start as root.
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    browser = webdriver.Chrome(options, webdriver.ChromeService(DRIVER))
    browser.set_network_conditions(offline=True, latency=0, throughput=0)
    return browser


def measure_panel(report: Path) -> PanelCost:
    """Ask the report's panel several questions. Call `has_browser` first."""
    times = []
    with offline_browser() as browser:
        browser.get(report.absolute().as_uri() + "#plants=all&section=whatIf")
        for question in range(1, QUESTIONS + 1):
            milliseconds, has_answered = browser.execute_async_script(ASK, question / 10)
            assert has_answered, "The panel's saving did not change."
            times.append(milliseconds)
    return PanelCost(median(times), report.stat().st_size / 1e6)


if __name__ == "__main__":
    print(measure_panel(Path(sys.argv[1])))
