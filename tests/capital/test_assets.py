"""`waccflow.rates` and `waccflow rates`, and mappings and DataFrames in place of files."""

import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import waccflow

ASSETS = pd.DataFrame(
    {
        "technology": ["solar", "solar", "cable"],
        "location": ["DE", "Greece", "DE"],
        "to": [None, "", "Greece"],
        "year": [2030, 2040, 2030],
        "lifetime": [20, 25, 40],
        "investment": [100, 200, 300],
    },
    index=["north", "south", "link"],
)
CAPITAL = {"WACC": {"DE": "4%", "GR": "10%"}}


def factor(rate, years):
    return rate / (1 - (1 + rate) ** -years)


def test_the_result_keeps_the_rows_and_adds_the_rates():
    table = waccflow.rates(ASSETS, CAPITAL)
    assert table[ASSETS.columns].equals(ASSETS)
    assert table.wacc.tolist() == approx([0.04, 0.1, 0.07])
    assert table.annuity.tolist() == approx([100 * factor(0.04, 20), 200 * factor(0.1, 25), 300 * factor(0.07, 40)])
    assert list(waccflow.rates(ASSETS[["technology", "location"]], CAPITAL).columns[2:]) == ["wacc", "origin"]
    assert waccflow.rates(ASSETS.iloc[:0], CAPITAL).empty


def test_policies_inflation_and_markups():
    policies = {"p": {"like": "FR", "locations": "GR", "plants": "new", "from": 2035}}
    capital = {"WACC": CAPITAL["WACC"] | {"FR": "5%"}, "inflation": "2%", "construction_interest": True}
    table = waccflow.rates(ASSETS.assign(construction_time=[0, 1, np.nan]), capital | {"scenarios": policies}, "p")
    real = np.array([1.04, 1.05, 1.07]) / 1.02 - 1
    assert table.wacc.tolist() == approx(real)
    assert table.annuity["south"] == approx(200 * (1 + real[1]) ** 0.5 * factor(real[1], 25))


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"country": ["Spain", "Germany", "Greece"], "wacc": [0.5, 0.04, 0.1]}).iloc[[1, 2]],
        pd.DataFrame({"wacc": [0.04, 0.1]}, index=["DE", "GR"]),
        pd.DataFrame({2030: [0.04, 0.1], 2040: [0.04, 0.1]}, index=pd.Index(["DE", "GR"], name="country")),
        pd.Series({"DE": 0.04, "GR": 0.1}),
        pd.DataFrame({"DE": [0.04, 0.04], "GR": [0.1, 0.1]}, index=[2030, 2040]),
        pd.DataFrame({"country": ["DE", "GR"], "wacc": [0.04, 0.1]}, index=[2030, 2040]),
        pd.DataFrame({"country": ["DE", "GR"], "year": 2030, "wacc": [0.04, 0.1]})
        .groupby(["country", "year"])
        .wacc.mean(),
    ],
)
def test_a_table_may_be_a_frame(frame, farm):
    for capital in ({"WACC": {"file": frame}}, {"WACC": frame}):
        assert waccflow.rates(ASSETS, capital).wacc.tolist() == approx([0.04, 0.1, 0.07])
    farm.write("analysis.json", {"variable_CoC": False})
    assert farm.wacc(wacc_table=frame)["EL", 2030] == 0.1


@pytest.mark.parametrize(
    ("assets", "capital", "words"),
    [
        (ASSETS, {"WACC": {"DE": 0.04}}, r"no WACC for 'south' \(solar in Greece\)"),
        (ASSETS, {"interest_rate": 0.03, "debt_ratio": 0.5, "cost_of_equity": 0.1}, "no tax_rate for 'north'"),
        (ASSETS.drop(columns="year"), {"WACC": pd.DataFrame({"year": [2030, 2040], "wacc": [0.04, 0.05]})}, "year"),
        (ASSETS.rename(columns={"location": "country"}), CAPITAL, "no column location"),
        (ASSETS.rename(columns={"lifetime": "Lifetime (months)"}), CAPITAL, "must be years"),
        (ASSETS.assign(year=None), {"WACC": pd.Series({2030: 0.03, 2040: 0.05, 2050: 0.03})}, "depends on the year"),
        (ASSETS.assign(lifetime=0), CAPITAL, "above 0"),
        (ASSETS.assign(year=0), CAPITAL, "calendar year"),
        (ASSETS.assign(location=None), CAPITAL, "'north' has no location"),
        (ASSETS, {"WAC": 0.04}, "Did you mean 'WACC'"),
    ],
)
def test_what_cannot_be_priced_is_named(assets, capital, words):
    with pytest.raises(waccflow.InvalidInputError, match=words):
        waccflow.rates(assets, capital)


def test_numbered_buses_and_headers_with_units(recwarn):
    assets = pd.DataFrame({"technology": ["a", "b"], "location": [1, 1], "to": [None, 2], "Lifetime [years]": 10})
    table = waccflow.rates(assets.assign(**{"investment (EUR/kW)": 1}), {"WACC": {1: 0.04, 2: 0.1, "Spain": 0.2}})
    assert table.annuity.tolist() == approx([factor(0.04, 10), factor(0.07, 10)])
    assert table.origin[1] == "capital (WACC.1) and capital (WACC.2)"
    assert not recwarn


@pytest.mark.parametrize(("column", "words"), [("origin", "is replaced"), ("constuction_time", "construction_time")])
def test_a_column_that_is_lost_warns(column, words):
    with pytest.warns(UserWarning, match=words):
        waccflow.rates(ASSETS.assign(**{column: 1}), CAPITAL)


def test_a_slip_and_an_unused_setting_warn():
    with pytest.warns(UserWarning, match="'G5' fits nothing"):
        waccflow.rates(ASSETS, CAPITAL | {"scenarios": {"p": {"cap": 0.05, "locations": ["GR", "G5"]}}}, "p")
    with pytest.warns(UserWarning, match="all of them count as new"):
        waccflow.rates(ASSETS, CAPITAL | {"scenarios": {"p": {"cap": 0.05, "plants": "new"}}}, "p")
    with pytest.warns(UserWarning, match="Draws need a dataset"):
        waccflow.rates(ASSETS, CAPITAL | {"uncertainty": {"vary": [{"parameter": "WACC"}]}})


def test_assets_get_the_rates_of_a_dataset(system):
    system.write("t.csv", "node,2022,2026\nN000,2%,3%\nN001,6%,4%\nN002,3%,3%")
    inputs = "interest_rate: {file: t.csv}\ntax_rate: {N000: 10%, '*': 30%}\ndebt_ratio: 0.6\ncost_of_equity: 9%\n"
    system.write("capital.yaml", inputs + "inflation: 1%\nscenarios: {p: {cap: 5.5%, from: 2024}}")
    expected = system.price("p").wacc
    ends = expected.location.str.split("-", expand=True)
    assets = expected[["technology", "year"]].assign(location=ends[0], to=ends[1])
    assert waccflow.rates(assets, system.path / "capital.yaml", "p").wacc.tolist() == approx(expected.wacc.tolist())


def test_the_command_reads_a_table_as_it_was_typed(cli, tmp_path):
    (tmp_path / "assets.csv").write_text(
        "Name;Technology;Location;Year;Lifetime\n007;wind;NA;2030;12,5 years\nb;wind;NO;2030;\n"
    )
    (tmp_path / "capital.yaml").write_text("WACC: {NA: 9%, NO: 400 bp}")
    table = pd.read_csv(
        io.StringIO(cli("rates", "assets.csv", "--capital", "capital.yaml")), dtype=str, na_filter=False
    )
    assert table.iloc[0, :6].tolist() == ["007", "wind", "NA", "2030", "12.5", "0.09"]
    assert float(table.annuity_factor[0]) == approx(factor(0.09, 12.5))
    assert table.iloc[1, 5:].tolist() == ["0.04", "capital.yaml:1", ""]
    assert "must not replace" in cli(
        "rates", "assets.csv", "--capital", "capital.yaml", "--out", "capital.yaml", status=1
    )
    (tmp_path / "capital.yaml").write_text("WACC: {NA: 9%}")
    assert "assets.csv:3" in cli("rates", "assets.csv", "--capital", "capital.yaml", status=1)
