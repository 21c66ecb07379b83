"""Published tables in a dataset's capital file, and the command `capital`."""

import pandas as pd
import pytest
from pytest import approx
from rate_tables import Published
from reference import CRYSTAL_BALL, PI_COC, SHARED, needs_shared

import waccflow

PUBLISHED = SHARED / "real/cost_of_capital"


def solar_rates(dataset, column="wacc", **options):
    table = dataset.price(**options).wacc
    return table[(table.technology == "photovoltaics") & (table.year == 2035)][column].tolist()


@pytest.mark.parametrize(
    ("keys", "table"),
    [
        ('year: "2020"', "iso3,2020,2035\nDEU,3%,1%\nGRC,7%,1%\nROU,8%,1%"),
        ("otherwise: {'photo*': 8%, '*': 1%}", "node,WACC\nDE,3%\nEL,7%"),
        ("plus: 3%", "node,WACC\nDE,0%\nEL,4%\nRO,5%"),
        ("range: 'B:D', columns: {location: C}, aggregate: mean", "a,b,c,WACC\n1,EL,DE,3%\n2,RO,EL,7%\n3,DE,RO,8%"),
    ],
)
def test_the_keys_of_a_table(loans, keys, table):
    loans.write("capital.yaml", f"WACC: {{file: t.csv, {keys}}}")
    loans.write("t.csv", table)
    assert solar_rates(loans) == approx([0.03, 0.07, 0.08])
    assert loans.codes() == {"table-read"}


def test_each_entry_has_one_note_and_each_rate_its_line(loans):
    rows = [["A title"], [], ["Country", "Premium", "Country", "Other"], ["DE", 0.03, "RO", 0.08], ["EL", 0.07]]
    Published.workbook(loans.path, {"Rates": rows})
    entry = "WACC: {file: t.xlsx, column: Premium, otherwise: {file: t.xlsx, column: Other}}"
    loans.write("capital.yaml", entry + "\nscenarios: {up: {add: 1%}}")
    assert solar_rates(loans, "origin") == ["t.xlsx:4", "t.xlsx:5", "t.xlsx:4"]
    notes = [finding for finding in loans.load().validate() if finding.code == "table-read"]
    assert [note.message.rpartition("; ")[2][-14:] for note in notes] == ["EL: 7.0% (B5).", "RO: 8.0% (D4)."]


def test_a_draft_proposes_and_is_not_applied(loans, cli, tmp_path):
    table = loans.path / "rates/survey.csv"
    draft = cli("capital", loans.path, table)
    assert '"photovoltaics": "Solar PV"  # proposed' in draft
    assert "Greece, Solar PV, 2030: 8.0% (C4)" in draft
    assert solar_rates(loans) == [0.05] * 3
    cli("capital", loans.path, table, "--out", "study/capital.yaml")
    assert solar_rates(loans, capital=tmp_path / "study/capital.yaml") == approx([0.0335, 0.075, 0.0825])
    assert "Greece, Solar PV, 2030: 8.0% (C4)" in cli("capital", loans.path, "--capital", "study/capital.yaml")
    assert "exists already" in cli("capital", loans.path, table, "--out", "study/capital.yaml", status=1)
    assert "Solar PV" in cli("capital", loans.path, table, "--write", "copy", status=1)
    assert not (tmp_path / "copy").exists()
    assert "name a TABLE" in cli("capital", loans.path, status=2)


def test_a_copy_for_the_fork_says_how_its_table_was_read_and_what_it_loses(loans, cli):
    loans.write("t.csv", "node,WACC\nDE,3%\nEL,7%\nRO,8%")
    loans.write("capital.yaml", "WACC: {file: t.csv}\ntax_rate: 25%\ntax_depreciation: 10")
    printed = cli("capital", loans.path, "--write", "copy")
    assert "EL: 7.0% (B3)" in printed
    assert "tax_depreciation" in printed.partition("warning[")[2]


@needs_shared
def test_published_tables_give_crystal_ball_its_rates(tmp_path):
    """Greece in 2023, as the files have it: interest of 4.0%, tax of 22%, and a country premium."""
    capital = tmp_path / "capital.yaml"
    capital.write_text(
        f"interest_rate: {{file: {PUBLISHED}/OECD_IR.csv, unit: '%', year: 2023, otherwise: 4%}}\n"
        f"tax_rate: {{file: {PUBLISHED}/all_rates_2023.csv, unit: '%'}}\n"
        f"equity_margin: {{file: {PUBLISHED}/CRPs.csv, unit: '%', year: 2023, plus: 4.6%}}\n"
        "debt_ratio: 0.6\ntechnology_premium: 0\n"
        f"WACC: {{file: {PUBLISHED}/WACC_ESTIMATES_WIDE.csv, unit: '%', technologies: {{photovoltaics: Solar PV}}}}"
    )
    table = waccflow.load(CRYSTAL_BALL, capital=capital).price().wacc.set_index(["technology", "location", "year"])
    premium = pd.read_csv(PUBLISHED / "CRPs.csv", index_col="Country").loc["Greece", "2023"] / 100
    assert table.wacc["BEV", "EL", 2030] == approx(0.6 * 0.78 * 0.04 + 0.4 * (0.04 + premium + 0.046))
    estimates = pd.read_csv(PUBLISHED / "WACC_ESTIMATES_WIDE.csv", index_col=["Country code", "Technology"])
    assert table.wacc["photovoltaics", "UK", 2030] == approx(estimates.loc[("GBR", "Solar PV"), "2030"] / 100)


@needs_shared
def test_the_studys_summary_table_gives_its_own_rates(tmp_path):
    capital = tmp_path / "capital.yaml"
    capital.write_text(f"WACC: {{file: {PI_COC.parent}/CoC_completed.csv}}")
    supplied = waccflow.load(PI_COC, capital=capital).price().wacc.query("source == 'table'")
    own = waccflow.load(PI_COC).price().wacc.loc[supplied.index]
    differing = supplied[(supplied.wacc - own.wacc).abs() > 1e-4]
    assert supplied.technology.nunique() == 27
    assert set(zip(differing.technology, differing.location, strict=True)) == {("wind_onshore", "CZ")}


@needs_shared
def test_the_table_of_irena():
    expected = pd.read_csv(PUBLISHED / "IRENA_DATA.csv", index_col="country")["solar pv wacc"][["DE", "GR", "RO"]]
    table = Published(PUBLISHED / "IRENA_DATA.csv")
    assert table.read(table.proposed()).solar == approx(list(100 * expected))


@needs_shared
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_workbook_of_damodaran():
    book = Published(PUBLISHED / "ctryprem.xlsx")
    sheet = pd.read_excel(book.path, "Country Tax Rates")
    expected = sheet.set_index("Country.2")[2021][["Germany", "Greece", "Romania"]]
    assert "'F1:G174' (Country, 2021)" in book.error("sheet: Country Tax Rates", "tax_rate").message
    assert book.read("sheet: Country Tax Rates, range: F1:G174", "tax_rate").solar == approx(list(100 * expected))
    # Algeria stands in a second table below the first, where this column holds another premium.
    premium = "sheet: ERPs by country, column: Total Equity Risk Premium"
    assert "second table" in book.error(premium, "equity_margin", nodes=["DE", "DZ"]).message
