"""The capital file, with tables in the shapes that publishers use."""

import random

import openpyxl
import pandas as pd
import pytest
from editing import CONVERSION, PV
from pytest import approx
from reference import CRYSTAL_BALL, PI_COC, SHARED, needs_shared

import waccflow
from waccflow.capital.schema import RATES
from waccflow.cli.dataset_arguments import RATE_NAMES

TABLE = "WACC: {file: t.csv}"
IN_PERCENT = 'WACC: {file: t.csv, unit: "%"}'
PUBLISHED = SHARED / "real/cost_of_capital"
FIVE_INPUTS = "interest_rate: 3%\ntax_rate: 20%\nequity_margin: 5%\ndebt_ratio: 0.6\ntechnology_premium: 1%\n"


def rates(dataset, technology="photovoltaics", year=2035, scenario="base", column="wacc", **options):
    table = dataset.price(scenario, **options).wacc
    return table[(table.technology == technology) & (table.year == year)][column].tolist()


SHAPES = {
    "long": (TABLE, "node,WACC\nDE,0.03\nEL,0.07\nRO,0.08"),
    "three letters and decimal commas": (TABLE, "Land;WACC (%)\nDEU;3,0\nGRC;7\nROU;8,00"),
    "names, and anything outside": (TABLE, "Country,rate\nGermany,3%\nAtlantis,lots\nGreece,7%\nRomania,8%\nPeru,-"),
    "countries across": (TABLE, "technology,Germany,GR,RO\nwind_onshore,1%,1%,1%\nphotovoltaics,3%,7%,8%"),
    "years down, countries across": (TABLE, "year,DE,GR,RO\n2030,4%,8%,9%\n2040,2%,6%,7%"),
    "years across, the last held": (IN_PERCENT, "iso3,2020,2021\nDEU,1,3\nGRC,7,..\nROU,n/a,8"),
    "years across, the first held": (IN_PERCENT, "iso3,2050,2060\nDEU,3,1\nGRC,7,1\nROU,8,1"),
    "one year": ('WACC: {file: t.csv, unit: "%", year: 2020}', "iso3,2020,2035\nDEU,3,1\nGRC,7,1\nROU,8,1"),
    "a quoted year": ('WACC: {file: t.csv, year: "2020"}', "iso3,2020,2035\nDEU,3%,1%\nGRC,7%,1%\nROU,8%,1%"),
    "lines above the header": (
        IN_PERCENT,
        '"Source","A bank",\n\n"Country Name","Country Code","Indicator","2023",\n'
        '"Germany","DEU","Rate","3",\n"Greece","GRC","Rate","7",\n"Romania","ROU","Rate","8",',
    ),
    "rows to select, and a unit column": (
        "WACC: {file: t.csv, where: {MEASURE: long}}",
        "REF_AREA,MEASURE,Unit of measure,TIME_PERIOD,OBS_VALUE\nDEU,short,Percent,2023,1\n"
        "DEU,long,Percent,2023,3\nGRC,long,Percent,2023,7\nROU,long,Percent,2023,8",
    ),
    "a column to choose": ("WACC: {file: t.csv, column: high}", "node,low,high\nDE,1%,3%\nEL,1%,7%\nRO,1%,8%"),
    "other names": (
        "WACC: {file: t.csv, locations: {DE: Deutschland, GR: Hellas, '*': Rest}, technologies: {'*': Sonne}}",
        "Land,Sonne,Wind\nDeutschland,3%,1%\nHellas,7%,1%\nRest,8%,1%",
    ),
    "otherwise": ("WACC: {file: t.csv, otherwise: {'photo*': 8%, '*': 1%}}", "node,WACC\nDE,3%\nEL,7%"),
    "plus": ("WACC: {file: t.csv, plus: 3%}", "node,WACC\nDE,0%\nEL,4%\nRO,5%"),
    "a mapping by node": ("WACC: {Germany: 3%, EL: {photovoltaics: 7%, '*': 1%}, '*': 8%}", None),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_table_is_read_as_it_stands(loans, shape):
    capital, table = SHAPES[shape]
    loans.write("capital.yaml", capital)
    if table:
        loans.write("t.csv", table)
    assert rates(loans) == approx([0.03, 0.07, 0.08])
    assert loans.codes() == set()


@pytest.mark.parametrize("seed", range(12))
def test_any_layout_of_a_table_gives_the_same_rates(loans, seed):
    rng = random.Random(seed)
    names = {"DE": ["DE", "DEU", "Germany"], "EL": ["GR", "GRC", "greece", "EL"], "RO": ["RO", "ROU", "Romania"]}
    spelled = {node: rng.choice(choices) for node, choices in names.items()}
    technologies = ["photovoltaics", "wind_onshore"]
    keys = [(name, node, year) for name in technologies for node in names for year in (2030, 2035, 2040)]
    wanted = {key: round(rng.uniform(3, 9), 2) for key in keys}
    rows = [(name, spelled[node], year, value) for (name, node, year), value in wanted.items()]
    table = pd.DataFrame(rows, columns=["technology", "country", "year", "value"]).sample(frac=1, random_state=seed)
    across = [None, "technology", "country", "year"][seed % 4]
    if across:
        down = [name for name in table.columns[:3] if name != across]
        table = table.pivot(index=down, columns=across, values="value").reset_index()
    separator, mark = rng.choice([(",", "."), (";", ","), ("\t", ".")])
    loans.write("t.csv", table.to_csv(index=False, sep=separator, decimal=mark))
    loans.write("capital.yaml", IN_PERCENT)
    found = 100 * loans.price().wacc.set_index(["technology", "location", "year"]).wacc
    assert found.to_dict() == approx(wanted)


def test_a_workbook_with_several_sheets(loans):
    book = openpyxl.Workbook()
    book.active.append(["Country", "Note"])
    sheet = book.create_sheet("Premiums")
    for row in (["A title"], [], ["Country", "Rating", "Premium"], ["Germany", "Aaa", 0.03], ["Greece", "Ba", 0.07]):
        sheet.append(row)
    book.save(loans.path / "t.xlsx")
    loans.write("capital.yaml", "WACC: {file: t.xlsx, sheet: Premiums, column: Premium, otherwise: 8%}")
    assert rates(loans) == approx([0.03, 0.07, 0.08])
    assert rates(loans, column="origin") == ["t.xlsx:4", "t.xlsx:5", "capital.yaml:1"]


def test_five_inputs_and_a_given_rate_beside_them(loans):
    loans.write("capital.yaml", FIVE_INPUTS + "WACC: {photovoltaics: 4%}")
    assert rates(loans) == [0.04] * 3
    # 0.6 · 0.8 · 0.04 + 0.4 · 0.09
    assert rates(loans, "wind_onshore") == approx([0.0552] * 3)
    assert rates(loans, "wind_onshore", column="source") == ["calculated"] * 3


def test_inputs_that_are_left_out_come_from_the_dataset(loans):
    loans.attributes("energy_system", tax_rate=0.2, equity_margin=0.05)
    loans.write("capital.yaml", "interest_rate: 3%\ndebt_ratio: 0.6\ntechnology_premium: 1%")
    assert rates(loans) == approx([0.0552] * 3)


@pytest.mark.parametrize("capital", [TABLE, "WACC: {N000: 2%, N001: 6%, N002: 3%}"])
def test_an_edge_takes_the_mean_of_its_nodes(system, capital):
    system.write("t.csv", "node,WACC\nN000,2%\nN001,6%\nN002,3%")
    system.write("capital.yaml", capital)
    lines = system.price().wacc.query("technology == 'line' and year == 2022").set_index("location").wacc
    assert (lines["N000-N001"], lines["N002-N001"]) == approx((0.04, 0.045))


def test_a_scenarios_own_table_and_factor_still_apply(loans):
    loans.write("capital.yaml", "WACC: 6%")
    loans.write(f"{PV}/WACC_cheap.csv", "node,WACC\nEL,0.02")
    loans.write("scenarios.json", {"cheap": {"photovoltaics": {"WACC": {"file": "WACC_cheap", "file_op": 0.5}}}})
    assert rates(loans, scenario="cheap") == approx([0.03, 0.01, 0.03])


def test_paths_are_relative_to_a_capital_file_outside(loans, tmp_path):
    (tmp_path / "study").mkdir()
    (tmp_path / "t.csv").write_text("node,WACC\nDE,3%\nEL,7%\nRO,8%")
    (tmp_path / "study/mine.yaml").write_text("WACC: {file: ../t.csv}")
    assert rates(loans, capital=tmp_path / "study/mine.yaml") == approx([0.03, 0.07, 0.08])
    loans.write("capital.yaml", "WACC: {file: ../t.csv}")
    assert "outside the dataset" in loans.finding("unsafe-name").message


FAULTS = {
    "percent": (TABLE, "country,WACC\nDE,3.5\nGR,8\nRO,9", "t.csv:2", "350%"),
    "outlier": (TABLE, "country,WACC\nDE,0.4\nGR,0.9\nRO,0.8", "t.csv:2", 'unit: "%"'),
    "table-shape": (TABLE, "country,Solar PV,Wind\nDE,3%,4%", "t.csv:1", "Solar PV, Wind, and the system's"),
    "wacc-table-gap": (TABLE, "country,WACC\nDE,3%\nGR,7%", "capital.yaml:1", "given for RO"),
    "duplicate": (TABLE, "Land;WACC\nDeutschland;3%\nHellas;7%", "t.csv:3", "match them under `locations`"),
    "unknown-location": (TABLE, "Land;WACC\nDeutschland;3%", "t.csv:2", "holds for all"),
    "unknown-name": ("WACC: {file: t.csv, year: 2019}", "node,2020\nDE,3%", "capital.yaml:1", "years are 2020"),
    "schema": ("WACC: {file: t.csv, colum: a}", "node,a\nDE,3%", "capital.yaml:1", "'column'"),
    "file-missing": ("WACC: {file: t.cvs}", "node,a\nDE,3%", "capital.yaml:1", "t.csv"),
    "not-a-number": ("WACC: t.csv", "node,a\nDE,3%", "capital.yaml:1", "{file: rates.csv}"),
    "unknown-key": ("WACC: {'*': 5%, photovoltaics: 3%}", "", "capital.yaml:1", "never applies"),
    "value-missing": (FIVE_INPUTS.replace("tax_rate: 20%", ""), "", "capital.yaml:1", "tax_rate"),
    "wacc-unused": ("tax_rate: 20%", "", "capital.yaml:1", "tax_depreciation"),
    "range": ("WACC: 5%\nscenarios: {up: {add: 96%}}", "", "capital.yaml:2", "1.01"),
}


@pytest.mark.parametrize("code", FAULTS)
def test_a_fault_has_its_place_and_cause(loans, code):
    capital, table, place, text = FAULTS[code]
    loans.write("capital.yaml", capital)
    loans.write("t.csv", table)
    finding = loans.finding(code)
    assert str(finding.place) == place
    assert text in f"{finding.message} {finding.hint}"


POLICIES = {
    "{set: 5%, locations: Greece}": [0.02, 0.05, 0.1],
    "{add: 50 bp, technologies: [wind_onshore]}": [0.02, 0.06, 0.1],
    "{add: -1%, technologies: 'photo*', from: 2035}": [0.01, 0.05, 0.09],
    "{add: -1%, from: 2036}": [0.02, 0.06, 0.1],
    "{Add: 1%, from: '2035'}": [0.03, 0.07, 0.11],
    "{times: 1.5}": [0.03, 0.09, 0.15],
    "{cap: 7%}": [0.02, 0.06, 0.07],
    "{floor: 7%}": [0.07, 0.07, 0.1],
    "[{cap: 7%}, {add: 1%}]": [0.03, 0.07, 0.08],
    "[{add: 1%}, {cap: 7%}]": [0.03, 0.07, 0.07],
    "{converge: {across: locations, to: lowest, by: 2040}}": [0.02, 0.04, 0.06],
    "{converge: {across: locations, to: mean, by: 2035}}": [0.06, 0.06, 0.06],
    "{converge: {across: locations, to: lowest, by: 2035}, locations: [EL, RO]}": [0.02, 0.06, 0.06],
    "{converge: {across: technologies, to: mean, by: 2050}}": [0.0275, 0.0625, 0.0975],
    "{converge: {across: locations, to: lowest, by: 2045}, from: 2035}": [0.02, 0.06, 0.1],
}


@pytest.mark.parametrize("policy", POLICIES)
def test_a_policy(loans, policy):
    wacc = "WACC: {photovoltaics: {DE: 2%, EL: 6%, RO: 10%}, wind_onshore: 8%}"
    loans.write("capital.yaml", f"{wacc}\nscenarios:\n  changed: {policy}")
    assert rates(loans, scenario="changed") == approx(POLICIES[policy])


def test_a_list_of_values_gives_a_scenario_for_each_and_financing_names_the_policy(loans):
    loans.write("capital.yaml", "scenarios:\n  up: {add: [1%, 2%]}")
    assert loans.load().scenarios == ["base", "up_1%", "up_2%"]
    assert rates(loans, scenario="up_2%") == approx([0.07] * 3)
    assert rates(loans, scenario="up_2%", column="origin")[0].endswith(", then capital.yaml:2")
    causes = loans.price("up_2%").financing.groupby("cause").npc.sum()
    assert causes["policy"] / causes["discount_rate"] == approx(2 / 5)


def test_explain_names_each_line(loans):
    loans.write("t.csv", "country,year,value\nGR,2030,2%\nGR,2040,4%")
    policy = "scenarios:\n  aid: {add: -1%}"
    loans.write("capital.yaml", FIVE_INPUTS.replace("3%", "{file: t.csv, otherwise: 1%}") + policy)
    text = loans.load().explain("photovoltaics", "EL", 2035, "aid")
    assert "interest_rate = 0.03 (3%)   from t.csv:2 to 3" in text
    assert "tax_rate = 0.2 (20%)   from capital.yaml:2" in text
    assert "after the policy, w = 0.0452 (4.52%)   from capital.yaml:7" in text


def test_a_draft_proposes_and_is_not_applied(loans, cli, tmp_path):
    table = loans.path / "rates/survey.csv"
    draft = cli("capital", loans.path, table)
    assert '"photovoltaics": "Solar PV"  # proposed' in draft
    assert rates(loans) == [0.05] * 3
    cli("capital", loans.path, table, "--out", "study/capital.yaml")
    assert rates(loans, capital=tmp_path / "study/capital.yaml") == approx([0.0335, 0.075, 0.0825])
    assert "exists already" in cli("capital", loans.path, table, "--out", "study/capital.yaml", status=1)
    assert "Solar PV" in cli("capital", loans.path, table, "--write", "copy", status=1)
    assert not (tmp_path / "copy").exists()


def test_a_draft_says_what_is_left_to_settle(loans, cli):
    loans.write("t.csv", "country,kind,rate\nDE,a,1\nDE,b,2\nGR,a,3\nRomagna,a,4")
    draft = cli("capital", loans.path, loans.path / "t.csv", "--parameter", "interest_rate")
    assert "No proposal for RO" in draft
    assert "where: {kind: a}" in " ".join(draft.replace("#", "").split())


def test_the_command_line_knows_every_rate():
    assert RATE_NAMES == RATES


def test_the_copy_for_the_fork_has_the_rates_in_its_own_files(loans, cli, tmp_path):
    loans.write("capital.yaml", "WACC: {DE: 3%, '*': 8%}\nscenarios: {aid: {cap: [4.5%], from: 2035}}")
    dearer = {"photovoltaics": {"WACC": {"file_op": 2}, "lifetime": {"default_op": 0.8}}}
    loans.write("scenarios.json", {"dearer": dearer, "uniform": {"analysis": {"variable_CoC": False}}})
    cli("capital", loans.path, "--write", "copy")
    copy = type(loans)(tmp_path / "copy")
    assert not (copy.path / "capital.yaml").exists()
    assert copy.read(f"{CONVERSION}/wind_onshore/WACC.csv") == "node,WACC\nDE,0.03\nEL,0.08\nRO,0.08\n"
    assert '"variable_CoC": true' in copy.read("analysis.json")
    assert copy.codes() == set()
    totals = [dataset.load().compare().query("by == 'total'").set_index("scenario").npc for dataset in (copy, loans)]
    assert totals[0].to_dict() == approx(totals[1].to_dict(), rel=1e-12)
    assert "new or empty folder" in cli("capital", loans.path, "--write", "copy", status=1)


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
