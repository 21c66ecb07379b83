"""Workbooks wherever a project, a plan or a WACC table is read."""

import zipfile
from datetime import date, datetime, time, timedelta

import pytest
from reference import SHARED, needs_shared
from typing_in import Typed, workbook

from waccflow import InvalidInputError
from waccflow.files import limits
from waccflow.files.folder import File, Folder
from waccflow.findings import Findings
from waccflow.typed.tables.table import read_table

approx = pytest.approx
HEADER = ["name", "size", "investment", "lifetime"]
PANELS = [HEADER, ["pv", "2 kW", "3 Euro/kW", 1]]


def table_of(path, landmarks=(), sheet=None):
    return read_table(File(Folder(path.parent), path.name), landmarks, Findings(), sheet)


def repacked(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in content for content in parts.values())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content.replace(old, new))


def test_stored_numbers_keep_their_point_among_typed_commas(tmp_path):
    rows = [
        ["Costs, as of May"],
        [],
        [None, *HEADER],
        [None, "pv", 1.125, "1.000 €/kW", 1],
        [None, "b", "0,5 kW", 8, 1],
    ]
    workbook(tmp_path / "assets.xlsx", {"C4": '0.000 "kW"', "D5": '#,##0 "€/kW"'}, Readme=[["Hello"]], Costs=rows)
    project = Typed.plant(tmp_path, "")
    assert (project.cost(), project.alarms()) == (approx(1129), [])


def test_a_percent_format_is_not_applied_twice(tmp_path):
    rows = [["name", "installation", "lifetime", "rate (%)"], ["a", 1, 1, 0.07], ["b", 1, 1, 7]]
    workbook(tmp_path / "assets.xlsx", {"D2": "0.0%"}, Sheet=rows)
    assert Typed.plant(tmp_path, "").price().rates.wacc.tolist() == approx([0, 0.07, 0.07])


def test_a_currency_format_is_not_dropped(tmp_path):
    workbook(
        tmp_path / "assets.xlsx", {"B2": "[$$-409]#,##0"}, Sheet=[["name", "installation", "lifetime"], ["a", 9, 1]]
    )
    assert "USD" in Typed.plant(tmp_path, "").finding("unit").message


def test_formulas_give_their_saved_result_or_an_error(tmp_path):
    path = workbook(tmp_path / "assets.xlsx", Sheet=[["name", "installation", "lifetime"], ["a", "=6*7", 1]])
    project = Typed.plant(tmp_path, "")
    assert project.finding("not-a-number").place.line == 2
    repacked(path, b"<f>6*7</f><v />", b"<f>6*7</f><v>42</v>")
    assert project.cost() == 42


def test_the_zero_of_a_formula_counts_only_once_it_has_been_calculated(tmp_path):
    path = workbook(tmp_path / "assets.xlsx", Sheet=[["name", "lifetime", "installation"], ["a", 1, "=1-1"]])
    repacked(path, b"<v />", b"<v>0</v>")
    project = Typed.plant(tmp_path, "")
    assert "formula" in project.finding("not-a-number").hint
    with pytest.raises(InvalidInputError, match="cell C2 has never been calculated"):
        table_of(path).amount(0, 2)
    repacked(path, b'fullCalcOnLoad="1"', b"")
    assert project.cost() == 0


@pytest.mark.parametrize(
    "rows",
    [
        [["time", "load [kWh]"], *([datetime(2023, 1, 1) + timedelta(minutes=15 * n), 0.25] for n in range(200))],
        [["date", "time", "load [kWh]"], *([date(2023, 1, 1 + n // 24), time(n % 24), 1] for n in range(48))],
        [["date", "time", "load [kWh]"], *([date(2023, 1, 1 + n // 24), n % 24, 1] for n in range(48))],
    ],
)
def test_a_series(tmp_path, rows):
    workbook(tmp_path / "meter.xlsx", Sheet=rows)
    project = Typed.plant(tmp_path, "use: load; variable_opex: 0.1 Euro/kWh", "series: meter.xlsx")
    assert (project.cost(), project.alarms()) == (approx(876), [])


def test_a_plan_and_a_wacc_table(farm, tmp_path):
    plain = farm.price().npc.total.sum()
    farm.remove("plan/capacity_addition.csv")
    rows = [["technology", "location", "year", "value [MW]"], *(["photovoltaics", n, 2030, 1000] for n in ("DE", "EL"))]
    workbook(farm.path / "plan/capacity_addition.xlsx", Sheet=rows)
    assert (farm.price().npc.total.sum(), farm.codes()) == (approx(plain), set())
    rates = workbook(tmp_path / "rates.xlsx", {"B2": "0%"}, Sheet=[["country", "photovoltaics"], ["EL", 0.07]])
    assert farm.wacc(wacc_table=rates)["EL", 2030] == 0.07


def test_which_sheet_is_read(tmp_path):
    path = workbook(tmp_path / "assets.xlsx", Old=PANELS, New=[HEADER, ["pv", "5 kW", "3 Euro/kW", 1]])
    project = Typed.plant(tmp_path, "")
    assert (project.cost(), project.codes()) == (6, {"sheet-unused"})
    assert table_of(path, sheet="new").cells[1] == ("5 kW",)
    with pytest.raises(InvalidInputError, match="Old, New"):
        table_of(path, sheet="Rates")


@pytest.mark.parametrize(
    ("name", "words"), [("assets.xlsx", "assets.csv is read"), ("series.ods", ".xlsx"), ("data.zip", "Unpack")]
)
def test_a_projects_file_that_nothing_reads(mini_grid, name, words):
    mini_grid.write(name.replace("series", "load"), "")
    assert words in mini_grid.finding("file-unused").hint


@pytest.mark.parametrize("content", [b"", b"name,lifetime", b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0 locked"])
def test_what_is_no_workbook(tmp_path, content):
    (tmp_path / "assets.xlsx").write_bytes(content)
    assert Typed.plant(tmp_path, "").codes() == {"file-unreadable"}


@pytest.mark.parametrize("limit", ["TABLE_BYTES", "SHEET_CELLS"])
def test_limits(tmp_path, monkeypatch, limit):
    path = workbook(tmp_path / "assets.xlsx", Sheet=[HEADER, *[["x" * 30] * 4] * 5000])
    monkeypatch.setattr(limits, limit, {"TABLE_BYTES": 2 * path.stat().st_size, "SHEET_CELLS": 9000}[limit])
    assert Typed.plant(tmp_path, "").codes() == {"limit"}


@needs_shared
def test_published_tables():
    folder = SHARED / "real/cost_of_capital"
    for name, column, first in [
        ("WACC_ESTIMATES_WIDE.csv", "2015", 13.06),
        ("OECD_IR.csv", "2023", 3.94),
        ("CRPs.csv", "2023", 4.6),
        ("all_rates_2023.csv", "Corporate Tax Rate", 20),
    ]:
        table = table_of(folder / name, ["country"])
        assert table.amount(0, table.column(column)).number == first
    table = table_of(folder / "ctryprem.xlsx", ["country"], "ERPs by country")
    assert table.cells[table.column("country")][0] == "Abu Dhabi"
