"""The keys of a project's `series`, the notes on how it was read, and series of several years."""

import random
from datetime import datetime, timedelta

import numpy as np
import pytest
from typing_in import Typed, series, workbook

from waccflow.files.folder import Folder
from waccflow.findings import Findings
from waccflow.project.reading.series_table import read_series
from waccflow.typed.amounts.units import registry

approx = pytest.approx
TWO_CLOCKS = "read at,measured,P [kWh]\n" + "\n".join(f"2023-02-01 09:0{n},2023-01-01 0{n}:00,1" for n in range(4))


def plant(path, keys, table, use="P"):
    return Typed.plant(path, f'use: "{use}"; variable_opex: 1 Euro/kWh', f"series: {keys}", series=table)


@pytest.mark.parametrize(
    ("keys", "table"),
    [
        ("{time: measured}", TWO_CLOCKS),
        ("{}", "read at,measured,P [kWh]\n2023-02-01 09:00,2023-01-01 00:00,1\n2023-02-01 09:00,2023-01-01 01:00,1"),
        ("{header: 3}", "time,zone,unit,meter\nlocal,CET,none,A\nt,P [kWh]\n0 h,1\n1 h,1"),
        ("{time: Minute, units: {Minute: min, P: Wh}}", "Site 7\nMinute,P\n0,500\n30,500"),
        ("{time: Day}", series("Billed,Day,Clock,P [kWh]", "2023-03-01,%Y-%m-%d,%H:%M")),
        ("{header: 1, time: A, units: {A: min}}", ",P [kWh]\n0,0.5\n30,0.5"),
        ("{}", series("Data,Ora,P [kWh]", lambda m: f"{m:%Y%m%d},{m.hour + 1}")),
        (
            "{}",
            series(
                "SettlementDate,SP,P [kWh]",
                lambda m: f"{m:%F},{m.hour * 2 + m.minute // 30 + 1},0.5",
                minutes=30,
                row="{}",
            ),
        ),
        ("{}", series("YEAR,MO,DY,HR,P [kWh]", "%Y,%m,%d,%H")),
        ("{}", "date,contract end,P [kWh]\n2023-01-14,2025-12-31,24\n2023-01-15,2025-12-31,24"),
        ("{time: Clock}", series("Day,Clock,P [kWh]", "%Y-%m-%d,%H:%M")),
        ("{time: End}", series("Start,End,P [kWh]", lambda m: f"{m},{m + timedelta(hours=1)}")),
        ("{units: {p: kW}}", "time,P (DE-LU)\n0,1\n1,1"),
        ("{units: {P: kW}}", "time,P [KW]\n0,1\n1,1"),
        ("{units: {P: kWh}}", "time,P\n0,1\n1,1000 Wh"),
        ("{units: {P: kW}}", "Prices in EUR/MWh\ntime,price,P\n0,50,1\n1,50,1"),
    ],
    ids=lambda value: value[:30],
)
def test_a_steady_kilowatt(tmp_path, keys, table):
    project = plant(tmp_path, keys, table)
    assert (project.alarms(), project.cost()) == ([], approx(8760))


@pytest.mark.parametrize(
    ("keys", "table", "code", "words", "cost"),
    [
        ("{}", TWO_CLOCKS, "table-shape", "by 'measured' it covers 4. Name the right one", None),
        ("{time: measure}", TWO_CLOCKS, "unknown-name", "Did you mean 'measured'?", None),
        ("{header: 2}", TWO_CLOCKS, "table-shape", "line 2 holds values", None),
        ("{header: 99}", TWO_CLOCKS, "table-shape", "Line 99", None),
        ("{}", "Start,2023\n" + TWO_CLOCKS, "table-shape", "series: {header: LINE}", None),
        ("{}", "Meter,Kind,Since\n1,load,14/01/2023\nWhen,P [kW]\n2023-01-14,1", "not-a-number", "header: LINE", None),
        ("{}", "date,period,P [kW]\n2023-01-14,1,1\n2023-01-14,2,1", "ambiguous-time", "read as hours", 8760),
        ("{}", "year,P [kW]\n0,1\n1,2", "ambiguous-time", "begins with the year 0", 8760),
        ("{header: 0}", TWO_CLOCKS, "range", "at least 1", None),
        ("{heder: 1}", TWO_CLOCKS, "schema", "Did you mean 'header'?", None),
        ("{file: other.csv}", TWO_CLOCKS, "file-missing", "other.csv", None),
        ("{sheet: data}", TWO_CLOCKS, "unknown-name", "no workbook", None),
        ("{}", "Minute,P [kW]\n0,1\n30,1", "table-shape", "series: {time: NAME}", None),
        ("{}", "time,P\n0,1\n1,1", "unit", "The column 'P' has no unit", None),
        ("{}", "time,P (DE-LU)\n0,1\n1,1", "unit", "series: {units:", None),
        ("{units: {P: parsnips}}", "time,P\n0,1\n1,1", "unit", "project.yaml", None),
        ("{units: {PP: W}}", "time,P [kW]\n0,1\n1,1", "column-name", "no column 'PP'", 8760),
        ("{units: {P: W}}", "time,P [kW]\n0,1\n1,1", "unit-overruled", "It is read in 'W'", 8.76),
        ("{units: {P: W}}", "time,P,unit\n0,1,kW\n1,1,kW", "unit-overruled", "It is read in 'kW'", 8760),
    ],
    ids=lambda value: str(value)[:25],
)
def test_one_finding_names_the_cause(tmp_path, keys, table, code, words, cost):
    project = plant(tmp_path, keys, table)
    (finding,) = project.alarms()
    assert (finding.code, project.cost()) == (code, approx(cost))
    assert words in str(finding)


def test_the_notes_say_how_a_sheet_was_read(tmp_path):
    project = plant(tmp_path, "{file: meter.xlsx, sheet: 2023, header: 2, time: when, units: {P: W}}", "")
    rows = [[datetime(2023, 5, 1, hour), None, 1000 * (hour + 1)] for hour in range(3)]
    sheets = {"2022": [["time", "P"], [0, 7], [1, 7]], "2023": [["Site 7"], ["when", None, "P"], *rows]}
    workbook(tmp_path / "meter.xlsx", **sheets)
    steps, column = (finding.message for finding in project.load().validate() if finding.code == "table-read")
    assert "line 2 of the sheet '2023', and its time in 'when'. It has 3 step(s) of 1 h" in steps
    assert "in W, as given by the project" in column
    assert "1000 (C3), 2000 (C4), 3000 (C5)" in column
    assert project.cost() == approx(2 * 8760)


def test_a_scenario_changes_single_keys(tmp_path):
    project = plant(tmp_path, "{header: 2, units: {P: W}}", "Site 7\ntime,P\n0,1000\n1,1000")
    project.write("next.csv", "Site 7\ntime,P\n0,2000\n1,2000")
    project.write("plain.csv", "time,P [kW]\n0,3\n1,3")
    scenarios = {
        "file": {"series": "next.csv"},
        "unit": {"series": {"units": {"P": "kW"}}},
        "plain": {"series": {"file": "plain.csv", "header": None, "units": {"P": None}}},
    }
    project.write("scenarios.yaml", scenarios)
    loaded = project.load()
    assert [loaded.price(name).methods.npc[0] / 8760 for name in ("base", *scenarios)] == approx([1, 2, 1000, 3])


def yearly_means(path, table, years):
    """The mean of the column P in each project year, and the codes of the warnings."""
    (path / "series.csv").write_text(table)
    findings = Findings()
    read = read_series(Folder(path).file("", "series.csv"), registry(), findings)
    values = read.column("P", registry(), findings).values
    means = read.yearly(values * read.hours, years) / 8760
    return means.tolist(), [finding.code for finding in findings if finding.severity != "note"]


def days(start, count, value):
    return series("date,P [kW]", lambda day: f"{day:%Y-%m-%d},{value(day)}", start, count, 24 * 60, row="{}")


def each_year(header, row, parts, years=(2030, 2031)):
    return "\n".join([header, *(row.format(year, part, n) for n, year in enumerate(years, 1) for part in parts)])


@pytest.mark.parametrize(
    ("table", "means"),
    [
        ("year,P\n2030,1\n2031,2\n2032,3", [1, 2, 3, 3]),
        ("year,hours,P\n2030,4000,1\n2031,4100,2", [1, 2, 2]),
        ("year,duration,P\n2030,2190,4\n2030,6570,0\n2031,2190,8\n2031,6570,0", [1, 2, 2]),
        ("Project year,P\n1,1\n2,2", [1, 2, 2]),
        ("date,P\n2031-12-31,1\n2032-12-31,2\n2033-12-31,3", [1, 2, 3]),
        (each_year("year,month,P", "{},{},{}", range(1, 13)), [1, 2, 2]),
        (each_year("year,month,P", "{},{},{}", range(1, 13), years=(1, 2)), [1, 2, 2]),
        (each_year("year,hour,P", "{},{},{}", range(24)), [1, 2, 2]),
        (each_year("year,time,P", "{},{:02}:00,{}", range(24)), [1, 2, 2]),
        (each_year("quarter,P", "{}-Q{},{}", range(1, 5)), [1, 2, 2]),
        (days(datetime(2023, 7, 1), 731, lambda day: 1 if day < datetime(2024, 7, 1) else 2), [1, 2, 2]),
        # The last twelve months have 184 days at 1 and 181 days at 2.
        (days(datetime(2021, 1, 1), 546, lambda day: day.year - 2020), [1, (184 + 2 * 181) / 365]),
        # A leap year and a closing row are still one year.
        (days(datetime(2024, 1, 1), 367, lambda day: 1 if day.year == 2024 else 368), [2, 2]),
    ],
    ids=lambda value: str(value)[:25],
)
def test_each_year_has_its_own_values(tmp_path, table, means):
    assert yearly_means(tmp_path, table, len(means)) == (approx(means), [])


@pytest.mark.parametrize(
    "table",
    [
        "year,P\n2030,1\n2033,2",
        "date,P\n2030-01-01,1\n2033-01-01,2",
        each_year("year,hour,P", "{},{},{}", range(24), years=(2030, 2033)),
    ],
)
def test_years_that_are_left_out_repeat_the_one_before_with_a_warning(tmp_path, table):
    assert yearly_means(tmp_path, table, 5) == (approx([1, 1, 1, 2, 2]), ["ambiguous-time"])


def test_a_typical_day_for_each_year_is_scaled_and_a_note_says_so(tmp_path):
    project = plant(tmp_path, "{}", each_year("year,hour,P [kW]", "{},{},{}", range(24)))
    assert project.cost() == approx(8760)
    assert any("Each covers 24 hours, and is scaled" in finding.message for finding in project.load().validate())


def test_a_year_that_has_lost_rows_is_refused(tmp_path):
    table = each_year("year,hour,P [kW]", "{},{},{}", range(24)).removesuffix("\n2031,23,2")
    assert {finding.code for finding in plant(tmp_path, "{}", table).alarms()} == {"series-gap"}


def test_calendar_years_keep_their_own_days_whatever_the_leap_years(tmp_path):
    rng = random.Random(23)
    for _ in range(5):
        first, count = rng.randrange(1995, 2040), rng.randrange(2, 10)
        start = datetime(first, 1, 1)
        table = days(start, (start.replace(year=first + count) - start).days, lambda day: day.year)
        assert yearly_means(tmp_path, table, count)[0] == approx(np.arange(first, first + count), rel=1e-12)
