"""Draws against closed forms, and against pricing each draw by itself."""

import tracemalloc
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
import synthetic
from editing import CONVERSION, PV, SMALL, Editable
from pytest import approx

YEARS = sum(1.05**-year for year in range(6))
FIVE_INPUTS = {"interest_rate": 0.03, "tax_rate": 0.2, "equity_margin": 0.05, "debt_ratio": 0.6}


def yearly(wacc):
    return 1000 * wacc / (1 - (1 + wacc) ** -20) + 10


def varied(dataset, *variations, draws=4000, **keys):
    dataset.write("capital.json", keys | {"uncertainty": {"draws": draws, "seed": 3, "vary": list(variations)}})


@pytest.mark.parametrize(
    ("change", "fifth", "median", "last"),
    [
        ({"add": {"uniform": ["-2%", "2%"]}}, 0.082, 0.1, 0.118),
        ({"add": {"normal": [0, "1%"]}}, *(NormalDist(0.1, 0.01).inv_cdf(level) for level in (0.05, 0.5, 0.95))),
        (
            {"times": {"triangular": [0.5, 1, 2.5]}},
            0.05 + 0.1 * 0.05**0.5,
            0.25 - 0.1 * 1.5**0.5,
            0.25 - 0.1 * 0.15**0.5,
        ),
        ({"set": {"uniform": [0.01, 0.11]}}, 0.015, 0.06, 0.105),
    ],
)
def test_percentiles_are_the_costs_at_the_rates_percentiles(farm, change, fifth, median, last):
    varied(farm, {"parameter": "WACC", "locations": "EL"} | change)
    results = farm.price()
    greek = np.array([yearly(rate) for rate in (fifth, median, last)])
    table = results.uncertainty.set_index(["by", "name"])[["p5", "p50", "p95"]]
    assert table.loc["country", "EL"].tolist() == approx(greek * YEARS, rel=1e-5)
    assert table.loc["country", "DE"].tolist() == approx([yearly(0.04) * YEARS] * 3)
    assert table.loc["total", "total"].tolist() == approx((greek + yearly(0.04)) * YEARS, rel=1e-5)
    lcoe = results.uncertainty_lcoe.set_index("location").loc["EL"]
    assert (lcoe.p5, lcoe.p95) == approx(greek[[0, 2]] / 1.5, rel=1e-5)
    assert lcoe.unit == "Euro/MWh"


@pytest.mark.parametrize("financing", ["payment_year", "build_year"])
@pytest.mark.parametrize("markups", [{}, {"construction_interest": True, "tax_depreciation": 8}])
def test_each_draw_costs_what_its_rates_cost(system, financing, markups):
    """With storage, lines, old plants, a rate that moves over the years, and inflation."""
    system.attributes(f"{CONVERSION}/plant_00", construction_time=3, depreciation_time=4)
    system.write("premium.csv", "year,rate\n2022,0%\n2026,2%")
    inputs = FIVE_INPUTS | markups | {"technology_premium": {"file": "premium.csv"}}
    varied(
        system,
        {"parameter": "interest_rate", "add": {"normal": [0, 0.01]}, "each": "location"},
        {"parameter": "tax_rate", "set": {"uniform": [0.1, 0.4]}},
        {"parameter": "WACC", "times": {"uniform": [0.8, 1.4]}, "each": "technology", "locations": ["N001"]},
        draws=20,
        **inputs,
    )
    options = {"financing": financing, "inflation": 0.02}
    spread = system.price(**options).spread
    interest, tax, factors = spread.variations
    for draw in (0, 7, 19):
        by_node = dict(zip(interest.groups, 0.03 + interest.draws[:, draw], strict=True))
        drawn = zip(factors.groups, factors.draws[:, draw], strict=True)
        policy = [{"times": factor, "technologies": name, "locations": "N001"} for name, factor in drawn]
        own = {"interest_rate": by_node, "tax_rate": tax.draws[0, draw], "scenarios": {"drawn": policy}}
        system.write("capital.json", inputs | own)
        by_itself = system.price("drawn", **options).figures()
        assert spread.npc["total", "total"][draw] == approx(by_itself["npc"], rel=1e-12)
        for by in ("technology", "country"):
            assert {name: spread.npc[by, name][draw] for name in by_itself["by"][by]} == approx(by_itself["by"][by])


@pytest.mark.parametrize("has_plan", [True, False])
def test_without_any_spread_the_lcoe_is_the_usual_one(system, has_plan):
    if not has_plan:
        system.remove("plan")
    system.attributes(f"{CONVERSION}/plant_00", construction_time=3, depreciation_time=4)
    varied(system, {"parameter": "WACC", "times": {"normal": [1, 0]}}, draws=20, construction_interest=True)
    results = system.price()
    usual = results.lcoe.query("technology == 'plant_00'").dropna(subset="lcoe")
    weights = usual.output * usual.year.map({2022: 1 + 1 / 1.05, 2024: 1.05**-2 + 1.05**-3, 2026: 1.05**-4})
    expected = (usual.lcoe_readable * weights).groupby(usual.location).sum() / weights.groupby(usual.location).sum()
    drawn = results.uncertainty_lcoe.query("technology == 'plant_00'").set_index("location").p50
    assert drawn.to_dict() == approx(expected.to_dict())
    assert results.drivers.share.tolist() == [0]


def test_scenarios_share_their_draws(farm):
    """A dearer plant in DE costs the same more, whatever is drawn for EL."""
    farm.write("scenarios.json", {"dear": {"photovoltaics": {"WACC": {"file": "WACC_dear"}}}})
    farm.write(f"{PV}/WACC_dear.csv", "node,WACC\nDE,0.06\nEL,0.1")
    varied(farm, {"parameter": "WACC", "add": {"normal": [0, 0.01]}, "locations": "EL"})
    total = farm.price("dear").uncertainty.iloc[0]
    assert total.p95 - total.p5 > 100
    assert (total.difference_p5, total.difference_p95) == approx([(yearly(0.06) - yearly(0.04)) * YEARS] * 2)
    assert farm.price(baseline="dear").uncertainty.iloc[0].difference_mean == approx(-total.difference_mean)


def test_drivers_follow_the_slopes(farm):
    varied(farm, {"parameter": "WACC", "add": {"normal": [0, "0.01%"]}, "each": "location"})
    slopes = np.array([(yearly(rate + 1e-4) - yearly(rate - 1e-4)) / 2 * YEARS for rate in (0.1, 0.04)])
    drivers = farm.price().drivers
    assert drivers.name.tolist() == ["EL", "DE"]
    assert drivers.npc_per_deviation.tolist() == approx(slopes, rel=1e-3)
    assert drivers.share.tolist() == approx(slopes**2 / (slopes**2).sum(), rel=1e-3)


def test_the_seed_decides(farm):
    varied(farm, {"parameter": "WACC", "add": {"normal": [0, 0.01]}, "each": "location"})
    first = farm.price().uncertainty
    assert farm.price().uncertainty.equals(first)
    farm.replace("capital.json", '"seed": 3', '"seed": "4"')
    assert not farm.price().uncertainty.equals(first)


def test_memory_does_not_grow_with_sites_times_draws(tmp_path):
    dataset = Editable(synthetic.generate(tmp_path, replace(SMALL, nodes=20, technologies=30)))
    varied(dataset, {"parameter": "WACC", "add": {"normal": [0, 0.01]}, "each": "location"}, draws=20_000)
    results = dataset.price()
    tracemalloc.start()
    assert len(results.uncertainty) < len(results.uncertainty_lcoe)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(results.costing.sites) * 20_000 * 8 / 3


@pytest.mark.parametrize(
    ("variation", "code"),
    [
        ({"parameter": "WACC"}, "schema"),
        ({"parameter": "price_import", "times": {"normal": [1, 0.1]}}, "scenario-idle"),
        ({"parameter": "capex", "add": {"normal": [0, 0.1]}}, "schema"),
        ({"parameter": "price_import", "times": {"normal": [1, 0.1]}, "technologies": "photovoltaics"}, "schema"),
        ({"parameter": "WACC", "add": {"normal": [0, 0.01]}, "correlation": 0.5}, "schema"),
        ({"parameter": "WACC", "add": {"normal": [0, 0.01]}, "each": "location", "correlation": 2}, "range"),
        ({"parameter": "WACC", "times": {"lognormal": [0, 0.1]}}, "range"),
        ({"parameter": "WACC", "add": {"uniform": [0.01, -0.01]}}, "range"),
        ({"parameter": "WACC", "add": {"normal": [0, -0.01]}}, "range"),
        ({"parameter": "WACC", "add": {"normal": [0, 1]}}, "outlier"),
        ({"parameter": "WACC", "times": {"normal": [0, 0.1]}}, "outlier"),
        ({"parameter": "interest_rate", "add": {"normal": [0, 0.01]}}, "wacc-unused"),
        ({"parameter": "WACC", "add": {"normal": [0, 0.01]}, "technologies": "nuclear"}, "unknown-key"),
    ],
)
def test_a_slip_gets_a_finding(farm, variation, code):
    varied(farm, variation)
    assert farm.codes() == {code}


def test_without_the_section_there_are_no_draws(farm):
    with pytest.raises(AttributeError, match="uncertainty"):
        _ = farm.price().drivers


def test_a_policy_acts_on_the_drawn_rate(farm):
    policies = {"capped": {"cap": 0.1}, "fixed": {"set": 0.1, "locations": "EL"}, "german": {"like": "DE"}}
    varied(farm, {"parameter": "WACC", "add": {"uniform": [-0.01, 0.03]}, "each": "location"}, scenarios=policies)
    greek = {name: farm.price(name).uncertainty.set_index("name").loc["EL"] for name in policies}
    assert (greek["capped"].p5, greek["capped"].p95) == approx((yearly(0.092) * YEARS, yearly(0.1) * YEARS), rel=1e-5)
    assert greek["fixed"].p5 == approx(greek["fixed"].p95)
    assert (greek["fixed"].chance_lower, greek["german"].chance_lower) == (0.75, 1)
    assert greek["german"].p95 == approx(yearly(0.068) * YEARS, rel=1e-5)


def test_a_lognormal_capex_and_a_uniform_opex(farm):
    varied(farm, {"parameter": "capex", "times": {"lognormal": [1.1, 0.2]}, "locations": "EL"})
    factor = 1.1 * np.exp(0.2 * NormalDist().inv_cdf(0.95))
    greek = farm.price().uncertainty.set_index("name").loc["EL"]
    assert greek.p95 == approx(((yearly(0.1) - 10) * factor + 10) * YEARS, rel=1e-5)
    varied(farm, {"parameter": "opex", "times": {"uniform": [1, 3]}})
    lcoe = farm.price().uncertainty_lcoe.set_index("location").loc["EL"]
    assert lcoe.p50 == approx((yearly(0.1) + 10) / 1.5)


@pytest.mark.parametrize("imports_everywhere", [True, False])
def test_a_drawn_price_costs_what_that_price_costs(system, imports_everywhere):
    if not imports_everywhere:
        system.write("set_carriers/fuel/availability_import.csv", "node,availability_import\nN000,0\nN002,0")
    varied(
        system, {"parameter": "price_import", "times": {"uniform": [1.5, 1.5]}, "carriers": "fuel", "locations": "N001"}
    )
    drawn = system.price()
    system.write("set_carriers/fuel/price_import.csv", "node,price_import\nN001,45")
    varied(system, {"parameter": "WACC", "times": {"normal": [1, 0]}})
    dearer = system.price()
    assert drawn.uncertainty.query("by != 'carrier'").p50.tolist() == approx(dearer.uncertainty.p50.tolist())
    assert drawn.uncertainty_lcoe.p50.tolist() == approx(dearer.uncertainty_lcoe.p50.tolist())


@pytest.mark.parametrize("correlation", [0, 0.6, 1])
def test_correlated_draws_keep_their_distribution(farm, correlation):
    varied(farm, {"parameter": "WACC", "add": {"normal": [0, 1e-4]}, "each": "location", "correlation": correlation})
    results = farm.price()
    [variation] = results.spread.variations
    assert np.corrcoef(variation.draws)[0, 1] == approx(correlation, abs=0.04)
    assert variation.draws.std(axis=1) == approx(1e-4, rel=1e-3)
    slopes = np.array([(yearly(rate + 1e-4) - yearly(rate - 1e-4)) / 2 * YEARS for rate in (0.1, 0.04)])
    expected = slopes if correlation < 1 else [slopes.mean()] * 2
    assert results.drivers.npc_per_deviation.tolist() == approx(expected, rel=1e-3)


def test_the_drivers_of_a_saving_are_not_those_of_the_total(farm):
    policy = {"p": {"set": 0.06, "locations": "EL"}}
    varied(farm, {"parameter": "WACC", "add": {"normal": [0, 1e-4]}, "each": "location"}, scenarios=policy)
    results = farm.price("p")
    assert results.drivers.set_index("name").share["DE"] == approx(1, abs=1e-4)
    first = results.difference_drivers.iloc[0]
    assert (first["name"], first.share) == ("EL", approx(1, abs=1e-4))
    assert first.npc_per_deviation == approx(-(yearly(0.1001) - yearly(0.0999)) / 2 * YEARS, rel=1e-3)


def test_too_few_draws_rank_nothing(system):
    varied(system, {"parameter": "WACC", "add": {"normal": [0, 0.01]}, "each": "location"}, draws=25)
    assert "at least 30" in system.finding("few-draws").hint
    assert system.price().drivers.empty
