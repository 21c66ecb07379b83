"""Values that oemof, MESIDO, bsm2, Offgridders, MVS, PyPSA and NREL's ATB return.

`docs/reference/projects.md` lists the departures that are tested here.
"""

import csv
import math
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from reference import REFERENCE, needs_shared

from waccflow import finance

pytestmark = needs_shared


def rows(name):
    """Numbers as floats; an exception's name, and an empty cell, as text."""

    def number(text):
        with suppress(ValueError):
            return float(text)
        return text

    path = REFERENCE / "methods" / f"{name}.csv"
    table = list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []
    return pytest.mark.parametrize("row", [{key: number(text) for key, text in row.items()} for row in table])


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-12, nan_ok=True)


def imprecise(rate):
    """The originals lose digits at these rates."""
    return 0 < rate <= 1e-9


@rows("atb_wacc")
def test_atb(row):
    margin = row["equity_return"] - row["interest_rate"]
    nominal = finance.wacc(row["debt_ratio"], row["tax_rate"], row["interest_rate"], margin, 0)
    assert nominal == close(row["wacc_nominal"])
    assert finance.real_rate(nominal, row["inflation"]) == close(row["wacc_real"])


@rows("oemof_annuity")
def test_oemof(row):
    arguments = (row["capex"], row["n"], row["wacc"], row["u"] or None, row["cost_decrease"])
    if row["annuity"] == "ValueError":
        with pytest.raises(ValueError, match="out of bounds"):
            finance.oemof_annuity(*arguments)
    elif math.isinf(row["n"]):
        assert finance.oemof_annuity(*arguments) == close(row["capex"] * row["wacc"])
    elif isinstance(row["annuity"], str) or imprecise(row["wacc"]):
        assert finance.oemof_annuity(*arguments) == close(row["cashflow_annuity"])
    else:
        assert finance.oemof_annuity(*arguments) == close(row["annuity"])


def check_annuity_factor(rate, years, factor):
    if years <= 0:
        with pytest.raises(ValueError, match="years"):
            finance.annuity_factor(rate, years)
    elif imprecise(rate) and math.isfinite(years):
        assert finance.annuity_factor(rate, years) == close(1 / years + rate * (years + 1) / (2 * years))
    elif factor == "ValueError":
        # MESIDO refuses rates outside 0 to 1; waccflow's validation bounds them, and the formula does not.
        assert finance.annuity_factor(rate, years) == close(rate / (1 - (1 + rate) ** -years))
    else:
        assert finance.annuity_factor(rate, years) == close(factor)


@rows("mesido_eac")
def test_mesido_factor(row):
    check_annuity_factor(*row.values())


@rows("pypsa_annuity")
def test_pypsa_factor(row):
    check_annuity_factor(*row.values())


@needs_shared
def test_mvs_gives_the_figures_of_the_offgridders_program_but_at_odd_multiples():
    table = pd.read_csv(REFERENCE / "methods/offgridders_capex.csv")
    table = table.query("0 < lifetime < 1000 and 0 < project_life < 1000 and wacc > 1e-6")
    ours = finance.mvs_capex(table.investment, table.lifetime, table.project_life, table.wacc, table.tax)
    purchases = table.project_life / table.lifetime
    differs = ~np.isclose(ours, table.capex_offgridders.astype(float), rtol=1e-9)
    assert differs.tolist() == ((purchases % 2 == 1) & (purchases > 1)).tolist()


@rows("offgridders_capex")
@pytest.mark.parametrize(
    ("function", "name"),
    [(finance.offgridders_capex, "documented"), (finance.mvs_capex, "mvs"), (finance.present_capex, "dcf")],
)
def test_replacement_rules(row, function, name):
    arguments = [row[key] for key in ("investment", "lifetime", "project_life", "wacc", "tax")]
    capex, annuity = row[f"capex_{name}"], row[f"annuity_{name}"]
    if row["capex_dcf"] == "" or capex == "UnboundLocalError":
        with pytest.raises(ValueError, match=r"above 0|undefined"):
            function(*arguments)
        return
    # MVS refuses a fractional project life, to which Offgridders' own code applies the same rule.
    assert function(*arguments) == close(row["capex_offgridders"] if capex == "TypeError" else capex)
    if isinstance(annuity, float) and (name == "dcf" or not imprecise(row["wacc"])):
        assert function(*arguments) * finance.annuity_factor(row["wacc"], row["project_life"]) == close(annuity)


@rows("mesido_solved_assets")
def test_mesido_asset(row, project):
    asset = {
        "count": abs(row["count"]),
        "size": f"{abs(row['size_w'])} W",
        "installation": row["installation_coeff"],
        "investment": f"{row['investment_coeff']} Euro/W",
        "fixed_opex": f"{row['fixed_opex_coeff']} Euro/W",
        "variable_opex": f"{row['variable_opex_coeff']} Euro/Wh",
        "use": "heat",
        "lifetime": row["technical_life"],
    }
    folder = project(rate=f"{row['discount_rate_percent']}%", methods=["mesido"], assets={"source": asset})
    folder.write("series.csv", f"time,duration,heat [W]\n0,{row['horizon_h']},{row['energy_wh'] / row['horizon_h']}")
    results = folder.price()
    costs = results.costs.set_index("component").reindex(["installation", "investment", "fixed_opex", "variable_opex"])
    amounts = costs.amount.fillna(0).tolist()
    assert amounts[:3] == close([row["installation"], row["investment"], row["fixed_opex"]])
    assert costs.annuity[:2].sum() == close(row["annualized_capex"])
    assert results.step_costs.variable_opex.sum() == close(row["variable_opex"])
    assert amounts[3] == close(row["variable_opex"] * 8760 / row["horizon_h"])


@rows("bsm2_economics")
def test_bsm2_step(row, project):
    parts = ("chps", "boilers", "storage", "compressor", "flare", "cooler")
    folder = project(
        rate=row["interest"],
        methods=["bsm2"],
        payback_years=row["payback_years"],
        maintenance=row["maintenance_share"],
        insurance=row["insurance_share"],
        assets={name: {"installation": row[name], "lifetime": 7} for name in parts},
        electricity_bought={"use": "bought", "price": "price"},
        electricity_sold={"use": "sold", "price": "price"},
    )
    step = f"0,{row['dt']},{max(row['net_power'], 0)},{max(-row['net_power'], 0)},{row['price']}"
    folder.write("series.csv", f"time,duration,bought [kW],sold [kW],price [Euro/kWh]\n{step}")
    if row["dt"] <= 0:
        assert "lasts" in folder.finding("series-gap").message
        return
    costs = folder.price().step_costs.iloc[0]
    names = {"total": "expenditures", "revenue": "income"}
    for name in ("capex", "maintenance", "insurance", "staff", "total", "revenue"):
        assert costs[name] == close(row[f"{names.get(name, name)}_step"]), name
