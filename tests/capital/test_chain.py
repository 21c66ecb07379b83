"""The places where two features of the capital file meet. Each expected value is worked out by hand."""

import pandas as pd
import pytest
from editing import CONVERSION, PV
from pytest import approx

from waccflow.api.plan_rates import record_rates

INPUTS = "interest_rate: 3%\ntax_rate: 25%\ndebt_ratio: 0.6\n"


def line_rates(system, scenario="base"):
    return system.price(scenario).wacc.query("technology == 'line' and year == 2022").set_index("location").wacc


def test_the_discount_rate_is_real_and_a_policy_is_nominal(farm):
    farm.write("analysis.json", {"variable_CoC": False})
    farm.write("capital.yaml", "inflation: 250 bp\nWACC: {EL: 9%}\nscenarios: {up: {add: 1%, locations: DE}}")
    assert farm.wacc()["DE", 2030] == 0.05
    assert farm.wacc()["EL", 2030] == approx(1.09 / 1.025 - 1)
    assert farm.wacc("up")["DE", 2030] == approx(0.05 + 0.01 / 1.025)
    assert farm.wacc(inflation="1%")["EL", 2030] == approx(1.09 / 1.01 - 1)


def test_a_site_that_the_file_leaves_out_keeps_its_rate(farm):
    farm.write(
        "capital.yaml",
        "".join(f"{name}: {{EL: 0.5}}\n" for name in ("debt_ratio", "tax_rate"))
        + "interest_rate: {EL: 4%}\ncost_of_equity: {EL: 12%}",
    )
    assert farm.wacc()["DE", 2030] == 0.04
    assert farm.wacc()["EL", 2030] == approx(0.5 * 0.5 * 0.04 + 0.5 * 0.12)
    assert farm.codes() == set()


def test_a_line_follows_the_node_that_a_policy_changes(system):
    system.write(
        "capital.yaml", "WACC: {N000: 3%, N001: 11%}\nscenarios: {p: {cap: 7%}, q: {like: N000, locations: N001}}"
    )
    assert line_rates(system)["N000-N001"] == approx(0.07)
    assert line_rates(system, "p")["N000-N001"] == approx(0.05)
    assert line_rates(system, "q")["N000-N001"] == approx(0.03)
    own = pd.read_csv(system.path / "set_technologies/set_transport_technologies/line/WACC.csv", index_col=0).WACC
    assert line_rates(system)["N001-N002"] == approx((0.11 + own["N001-N002"]) / 2)


def test_a_shift_of_every_rate_leaves_no_rounding_on_a_line(system):
    """Other digits would make a stored solve run again."""
    system.write("capital.yaml", "WACC: {N000: 3.3%, N001: 11.7%, N002: 6.1%}\nscenarios: {p: {add: 1%}, q: {set: 5%}}")
    assert line_rates(system, "p").tolist() == (line_rates(system) + 0.01).tolist()
    assert set(line_rates(system, "q")) == {0.05}


FINDINGS = {
    "a real table taken as nominal": (
        "inflation: 2%\nWACC: {file: t.csv}",
        "node,Real WACC\nDE,3%\nEL,5%",
        "basis",
        "`basis: real`",
    ),
    "a nominal table taken as real": (
        "WACC: {file: t.csv, basis: real}",
        "node,WACC nominal\nDE,3%\nEL,5%",
        "basis",
        "`basis: nominal`",
    ),
    "nominal without inflation": (
        "WACC: {file: t.csv, basis: nominal}",
        "node,WACC\nDE,3%\nEL,5%",
        "basis",
        "no inflation",
    ),
    "a real WACC below zero": ("inflation: 3%\nWACC: {DE: 2%}", "", "basis", "-0.97%"),
    "a policy below inflation": (
        "inflation: 3%\nscenarios: {p: {cap: 2%}}",
        "",
        "basis",
        "policy's values are nominal",
    ),
    "equity as the margin": (
        INPUTS + "equity_margin: {file: t.csv}",
        "node,Return on equity\nDE,8%\nEL,9%",
        "equity-term",
        "as cost_of_equity",
    ),
    "the margin as equity": (
        INPUTS + "cost_of_equity: {file: t.csv, column: Equity risk premium}",
        "node,Equity risk premium\nDE,8%\nEL,9%",
        "equity-term",
        "as equity_margin",
    ),
    "equity below interest": (INPUTS + "cost_of_equity: 2%", "", "equity-term", "below the interest rate"),
    "both": (INPUTS + "cost_of_equity: {EL: 9%}\nequity_margin: 5%", "", "equity-term", "for EL"),
    "neither": (INPUTS, "", "value-missing", "equity_margin or cost_of_equity"),
    "inflation without its sign": ("inflation: 2", "", "percent", "0.02"),
}


@pytest.mark.parametrize("case", FINDINGS)
def test_a_rate_that_is_probably_not_meant(farm, case):
    capital, table, code, words = FINDINGS[case]
    farm.write("capital.yaml", capital)
    farm.write("t.csv", table)
    finding = farm.finding(code)
    assert finding.place.line
    assert words in f"{finding.message} {finding.hint}"


def test_a_scenarios_own_table_beside_a_replaced_base(farm):
    farm.write(f"{PV}/WACC_low.csv", "node,WACC\nDE,0.03\nEL,0.09")
    farm.write("scenarios.json", {"low": {"photovoltaics": {"WACC": {"file": "WACC_low"}}}})
    assert farm.codes() == set()
    farm.write("capital.yaml", "WACC: {EL: 6%}")
    assert "WACC_low.csv" in farm.finding("other-base").message


def test_a_scenarios_default_that_the_file_replaces(farm):
    change = {"WACC": {"default_op": 0.5}, "lifetime": {"default_op": 1.5}}
    farm.write("scenarios.json", {"low": {"photovoltaics": change}})
    farm.write("capital.yaml", "WACC: 8%")
    assert "file_op" in farm.finding("other-base").hint


def test_a_name_is_a_slip_only_if_it_fits_in_no_scenario(farm):
    farm.remove("plan")
    farm.write("scenarios.json", {"small": {"system": {"set_nodes": ["DE"]}}})
    farm.write("capital.yaml", "WACC: {EL: 9%}")
    assert "unknown-key" not in farm.codes()
    farm.write("capital.yaml", "WACC: {ELL: 9%}")
    assert "Did you mean 'EL'" in farm.finding("unknown-key").hint


def test_a_finding_about_an_overridden_value_is_a_note(farm):
    farm.write(f"{PV}/WACC.csv", "node,WACC\nDE,0.04\nEL,0.7")
    farm.write("capital.yaml", "WACC: {EL: 7%}")
    assert farm.finding("outlier").severity == "note"
    farm.write("capital.yaml", "WACC: {DE: 7%}")
    assert farm.finding("outlier").severity == "warning"


def test_a_plan_is_only_a_scenarios_own_under_the_rates_that_it_was_made_for(farm):
    assert farm.price().plan.status == "own plan"
    farm.write("capital.yaml", "WACC: {EL: 7%}")
    assert farm.price().plan.status == "re-priced"
    record_rates(farm.path / "plan", farm.load().capital())
    assert farm.price().plan.status == "own plan"
    assert farm.price(inflation=0.02).plan.status == "re-priced"


def test_the_copy_for_the_fork_names_what_it_loses(loans, cli):
    loans.attributes(f"{CONVERSION}/wind_onshore", construction_time=2)
    loans.write("t.csv", "year,WACC\n2030,8%\n2040,6%")
    policy = "scenarios: {p: {cap: 5%, plants: new}}"
    loans.write("capital.yaml", f"WACC: {{file: t.csv}}\nfinancing: build_year\nconstruction_interest: true\n{policy}")
    output = cli("capital", loans.path, "--write", "copy")
    assert [word for word in ("build_year", "construction_interest", "plants: new") if word not in output] == []


def test_the_copy_for_the_fork_does_not_adopt_a_plan(farm, cli, tmp_path):
    farm.write("capital.yaml", "inflation: 2%")
    cli("capital", farm.path, "--write", "copy")
    assert type(farm)(tmp_path / "copy").price().plan.status == "re-priced"


def test_explain_names_the_rate_of_plants_under_an_earlier_guarantee(farm):
    farm.write("capital.yaml", "scenarios:\n  p: {cap: 6%, plants: new, until: 2030}")
    text = farm.load().explain("photovoltaics", "EL", 2035, "p")
    assert "For the additions of 2030, w = 0.06, because they are under the policy in capital.yaml:2." in text


def test_explain_names_both_halves_of_a_line(system):
    system.write("capital.yaml", "inflation: 2%\ndataset_basis: real\nWACC: {N001: 9%}")
    text = system.load().explain("line", "N000-N001", 2022)
    assert "WACC of N001 = 0.09 (9%)   from capital.yaml:3" in text
    assert "WACC of N000 = " in text
    assert "this is real" in text
