"""Project appraisal: each method by hand, what they must agree on, and bad input."""

import numpy as np
import pytest
from manual_pages import blocks

from waccflow.options import METHOD_NAMES

approx = pytest.approx
# The present value of 1 a year, for 20 years at 5%.
PRESENT = 12.46221034


def test_each_methods_capex_by_hand(project):
    npc = project(methods=METHOD_NAMES).price().methods.set_index("method").npc
    annuity = 1000 * 0.05 / (1 - 1.05**-8)
    bought = 1000 * (1 + 1.05**-8 + 1.05**-16)
    by_hand = {
        "cashflow": bought - 500 * 1.05**-20,
        "oemof": annuity * PRESENT,
        "mesido": annuity * PRESENT,
        "bsm2": 1.15 * annuity * PRESENT,
        "offgridders": 1000 * (1 + 1.05**-8),
        "mvs": bought - 500 * 1.05**-36,
    }
    assert npc.to_dict() == approx(by_hand)


def test_a_mini_grid_by_hand(project):
    generator = {
        "size": "10 kW",
        "investment": "500 Euro/kW",
        "use": "29.4 MWh",
        "fuel_efficiency": 0.3,
        "lifetime": 20,
    }
    results = project(
        methods=["offgridders"],
        import_tax="10%",
        project_cost=2000,
        output="40 MWh",
        fuel={"price": "1.2 Euro/l", "combustion_value": "9.8 kWh/l"},
        electricity_bought={"use": "10 MWh", "price": "0.1 Euro/kWh"},
        grid_extension={"size": "2 km", "investment": "3 Euro/m", "lifetime": 20},
        assets={"generator": generator},
    ).price()
    # 10,000 litres and 10,000 kWh a year.
    npc = (5000 + 6000) * 1.1 + 2000 + (12_000 + 1000) * PRESENT
    assert results.methods[["npc", "lcoe"]].iloc[0].tolist() == approx([npc, npc / PRESENT / 40_000])


def test_an_asset_inherits_the_inputs_that_it_leaves_out(project):
    inputs = {"debt_ratio": 0.6, "tax_rate": "25%", "interest_rate": 0.03, "equity_margin": 0.05}
    pump = {"installation": 1000, "lifetime": 20, "rate": {"technology_premium": 0.01}}
    results = project(rate=inputs, methods=["cashflow", "oemof"], assets={"pump": pump}).price()
    assert results.rates.wacc.tolist() == approx([0.0455, 0.054])
    assert results.methods.annuity.tolist() == approx([1000 * 0.054 / (1 - 1.054**-20)] * 2)


def random_asset(random, lifetimes):
    return {
        "size": random.uniform(1, 9),
        "investment": random.uniform(1, 900),
        "installation": random.uniform(0, 900),
        "fixed_opex": random.uniform(0, 20),
        "lifetime": float(random.choice(lifetimes)),
    }


@pytest.mark.parametrize("seed", range(15))
def test_methods_agree_where_lifetimes_divide_the_horizon(project, seed):
    random = np.random.default_rng(seed)
    assets = {name: random_asset(random, [1, 1.5, 2, 3, 4, 6, 8, 12, 24]) for name in "abc"}
    rate = random.uniform(0, 0.25) * bool(seed)
    capex = project(years=24, rate=rate, surcharge=0, methods=METHOD_NAMES, assets=assets).price().methods.present_capex
    bought = [
        (a["installation"] + a["size"] * a["investment"], np.arange(0, 24, a["lifetime"])) for a in assets.values()
    ]
    assert capex.tolist() == approx(
        [sum(price * ((1 + rate) ** -dates).sum() for price, dates in bought)] * 6, rel=1e-11
    )


@pytest.mark.parametrize("seed", range(15))
def test_the_cash_flow_discounts_to_the_npc(project, seed):
    random = np.random.default_rng(seed)
    assets = {name: random_asset(random, random.uniform(1, 39, 1)) for name in "abc"}
    assets["a"] |= {"rate": 0.11, "cost_decrease": 0.03}
    rate = random.uniform(0, 0.25)
    results = project(rate=rate, import_tax=0.1, staff=70, methods=METHOD_NAMES, assets=assets).price()
    flows = results.cash_flow
    discounted = (flows.cost / (1 + rate) ** flows.year).groupby(flows.method).sum()
    assert discounted.to_dict() == approx(results.methods.set_index("method").npc.to_dict(), rel=1e-11)


def test_skipped_replacements_are_sized(project):
    message = project(methods=["offgridders"]).finding("replacement-skipped").message
    # 1946.51 by cash flow, and 1676.84 by Offgridders.
    assert "4 of 20 years" in message
    assert "269.67 Euro" in message


def test_an_undefined_method_says_so(project):
    assets = {"dam": {"installation": 1000, "lifetime": 40}}
    folder = project(methods=["cashflow", "offgridders"], assets=assets)
    assert "twice" in folder.finding("method-undefined").message
    assert folder.price().methods.npc.isna().tolist() == [False, True]
    assert "twice" in folder.finding("no-method", methods=["offgridders"]).message


def test_ignored_fields_are_reported(project):
    folder = project(methods=["mesido"], import_tax=0.1)
    assert "import_tax" in folder.finding("field-ignored").message
    assert folder.price().methods.ignored[0] == "import_tax"


def test_a_part_year_is_scaled_and_says_so(project):
    folder = project(assets={"pump": {"lifetime": 9, "use": "load", "variable_opex": "1 Euro/kWh"}})
    folder.write("series.csv", "time,load [kW]\n2030-01-01 00:00,2\n2030-01-01 00:30,4")
    assert folder.price().methods.annuity[0] == approx(3 * 8760)
    assert "8760" in folder.finding("series-scaled").message


@pytest.mark.parametrize(
    ("file", "old", "new", "code", "line", "words"),
    [
        ("assets.csv", ",,,,25", ",,,,-25", "range", 2, "lifetime is -25"),
        ("project.yaml", "rate: 12%", "rate: 5", "percent", 4, "0.05"),
        ("series.csv", "1,42.0,10.0\n", "", "series-gap", 3, "2 hours after"),
        ("series.csv", "1,42.0,10.0\n", "1,,10.0\n", "series-gap", 3, "no finite value"),
        ("assets.csv", "850 USD/kW", "850 USD/kWh", "unit", 2, "USD/(kW)"),
        ("project.yaml", "import_tax", "import_tx", "schema", 7, "import_tax"),
    ],
)
def test_bad_input(mini_grid, file, old, new, code, line, words):
    mini_grid.replace(file, old, new)
    finding = mini_grid.finding(code)
    assert (finding.place.file, finding.place.line) == (file, line)
    assert words in f"{finding.message} {finding.hint}"


@pytest.mark.parametrize("page", ["reference/projects.md", "reference/project-finance.md"])
def test_the_manuals_projects_have_no_warning(project, page):
    folder = project()
    examples = blocks(page, "yaml")
    assert examples
    for example in examples:
        folder.write("project.yaml", example)
        assert [finding for finding in folder.load().validate() if finding.severity != "note"] == []


def test_a_policy_or_an_option_of_datasets_is_not_ignored(project):
    with pytest.raises(ValueError, match="no policies"):
        project().load().price(policy={"cap": "5%"})
    assert "option-unused" in project().codes(financing="build_year")
    assert project().codes() == set()


def test_scenarios_change_fields_and_drop_assets(mini_grid):
    assert mini_grid.price("concessional_loan").rates.wacc[0] == 0.05
    assets = set(mini_grid.price("grid_connection").costs.asset)
    assert assets == {"solar_panels", "distribution_grid", "grid_extension", "project"}
