"""`waccflow validate --fix`."""

import csv
import errno
import io
import json
import os
import random
import shutil
import sys
from dataclasses import replace

import pytest
from editing import PV, Editable
from pytest import approx
from reference import PI_COC, needs_shared, needs_zen
from running import call, contents

import waccflow
from waccflow.api import solving
from waccflow.review.mending import repair

WACC = f"{PV}/WACC.csv"
CAPEX = f"{PV}/capex_specific_conversion.csv"
PLANTS = f"{PV}/capacity_existing.csv"
CLEAN = "node,WACC\nDE,0.04\nEL,0.1\n"
MISREAD = {"zen-name", "zen-format"}


@pytest.mark.parametrize(
    ("file", "messy", "clean"),
    [
        (WACC, '"node",WACC\r\n"DE", 0.040\r\n\r\nel ,"0.10"', '"node",WACC\r\n"DE", 0.040\r\n\r\nEL,"0.10"'),
        (WACC, "\ufeffNode,WACC\nDE,4%\nEL,0.1\n", "\ufeff" + CLEAN),
        (WACC, "Rates;;\n\nCountry;WACC [%];\nDE;4,0;\n;;\nEL;10;\n", CLEAN),
        (WACC, CLEAN.replace(",", "\t").encode("utf-16"), CLEAN),
        (WACC, "node,WACC\n# from Zürich\nDE,0.04\nEL,0.1\n", CLEAN),
        (WACC, '"node,""WACC"""\n"DE,""0.04"""\n"EL,""0.1"""\n', 'node,"WACC"\nDE,"0.04"\nEL,"0.1"\n'),
        (WACC, "Year, de ,EL\n2030,0.04,\n", "year,DE,EL\n2030,0.04,\n"),
        (CAPEX, "node,capex_specific_conversion [Euro/W]\nDE,1.1\n", "node,capex_specific_conversion\nDE,1100\n"),
        (CAPEX, "node,value,unit\nDE,2,Euro/W\nEL,900,Euro/kW\n", "node,value\nDE,2000\nEL,900\n"),
        (CAPEX, "node;value\nDE;1.250,5\nEL;900 €/kW\n", "node,value\nDE,1250.5\nEL,900\n"),
        (f"{PV}/max_load_yearly_variation.csv", "year;DE;EL\n2030;100%;1,0\n", "year,DE,EL\n2030,1,1.0\n"),
        (PLANTS, "node,year_construction,capacity_existing,unit\nDE,2020,1000,MW\n", None),
        (
            "scenarios.json",
            '{"a": {"set_technologies": {"WACC": {"file_op": 2, "exclude": ["Photovoltaics"]}}}}',
            '{"a": {"set_technologies": {"WACC": {"file_op": 2, "exclude": ["photovoltaics"]}}}}',
        ),
        (PLANTS, "Node,Year_construction,capacity_existing\nDE,2020,1\n", None),
        (PLANTS, "node,year_construction,capacity_existing (MW)\nDE ,2020,1000\n", None),
        (
            f"{PV}/nonlinear_capex.csv",
            "capacity_addition [GW];capex_specific_conversion [Euro/kW]\n0;900\n2,5;800\n",
            "capacity_addition,capex_specific_conversion\n0,900\n2.5,800\nGW,Euro/kW\n",
        ),
        (
            "energy_system/set_nodes.csv",
            "Node;lon;lat\nDE ;10,4;51,1\nEL;22;39\n",
            "node,lon,lat\nDE,10.4,51.1\nEL,22,39\n",
        ),
        (
            "energy_system/set_edges.csv",
            "edge,node_from,node_to\nDE-EL ,de,EL\n",
            "edge,node_from,node_to\nDE-EL,DE,EL\n",
        ),
        ("analysis.json", '\ufeff{\n  // why\n  "Variable_coc": "yes", /* so */\n}', '{\n  "variable_CoC": true\n}'),
        (
            "scenarios.json",
            '{"a": {"Photovoltaics ": {"wacc": {"file_op": "2"}},  "system": {"set_nodes": ["de", "EL"]}}}',
            '{"a": {"photovoltaics": {"WACC": {"file_op": 2}},  "system": {"set_nodes": ["DE", "EL"]}}}',
        ),
    ],
)
def test_a_file_gets_its_clean_form(cli, farm, file, messy, clean):
    usual = {WACC: CLEAN, PLANTS: "node,year_construction,capacity_existing\nDE,2020,1\n"}
    farm.attributes(PV, capacity_existing=(0, "GW"))
    farm.write(file, messy)
    before, npc = contents(farm.path), farm.price().npc.total.sum()
    assert "Mended 1 file" in cli("validate", farm.path, "--fix")
    assert contents(farm.path) == before | {file: (clean or usual[file]).encode()}
    assert farm.price().npc.total.sum() == approx(npc, rel=1e-13)
    assert not farm.codes() & MISREAD
    assert "Mended 0 files" in cli("validate", farm.path, "--fix")


def test_attributes_keep_their_layout(cli, farm):
    file = f"{PV}/attributes.json"
    clean = farm.read(file)
    farm.replace(file, '["electricity"]', '["Electricity "]')
    farm.replace(file, '0.04, "unit"', '"4 %", "unit"')
    farm.replace(file, '1000, "unit": "Euro/kW"', '"1 Euro/W", "unit": "€/kW"')
    farm.replace(
        file, '"lifetime": {"default_value": 20, "unit": "1"', '"Lifetime": {"default_value": 20, "unit": "years"'
    )
    cli("validate", farm.path, "--fix", "--strict")
    assert farm.read(file) == clean


def test_the_carriers_of_conversion_factors(cli, farm):
    for carrier in ("sun", "water"):
        farm.write(f"set_carriers/{carrier}/attributes.json", farm.read("set_carriers/electricity/attributes.json"))
    factors = [
        {"Sun ": {"default_value": "1,5", "unit": "GWh/GWh"}},
        {"water": {"default_value": 2, "unit": "MWh/GWh"}},
    ]
    farm.update(f"{PV}/attributes.json", input_carrier={"default_value": ["sun", "Water"]}, conversion_factor=factors)
    farm.write(f"{PV}/conversion_factor.csv", "node,SUN,water,unit\nDE,2,0.5,GWh/GWh\n")
    attributes = farm.read(f"{PV}/attributes.json")
    cli("validate", farm.path, "--fix")
    assert farm.read(f"{PV}/conversion_factor.csv") == "node,sun,water\nDE,2,500\n"
    for typed, meant in (('"Sun "', '"sun"'), ('"1,5"', "1.5"), ('"Water"', '"water"')):
        attributes = attributes.replace(typed, meant)
    assert farm.read(f"{PV}/attributes.json") == attributes


def test_attributes_in_a_list(cli, farm):
    file = f"{PV}/attributes.json"
    clean = json.dumps([{key: value} for key, value in json.loads(farm.read(file)).items()])
    farm.write(file, clean.replace("lifetime", "Lifetime").replace('"electricity"', '"Electricity"'))
    cli("validate", farm.path, "--fix")
    assert farm.read(file) == clean


def test_a_table_that_scenarios_read_in_different_units_is_left(cli, farm):
    farm.write(f"{PV}/attributes_mw.json", {"capex_specific_conversion": {"default_value": 1, "unit": "Euro/MW"}})
    farm.write("scenarios.json", {"mw": {"photovoltaics": {"capex_specific_conversion": {"default": "attributes_mw"}}}})
    farm.write(CAPEX, "node,value\nDE,1 Euro/W\nEL,1 Euro/W\n")
    assert "would be read as other values" in cli("validate", farm.path, "--fix")
    assert "Euro/W" in farm.read(CAPEX)


def test_yaml_keeps_its_comments(cli, farm):
    farm.remove("system.json")
    farm.write("energy_system/set_nodes.csv", "node\nDE\nEL\nNO\n")
    text = "# für alle\r\nset_nodes: [{}]  # three\r\nset_conversion_technologies:\r\n- {}\r\n{}: {}\r\n"
    rest = "optimized_years: 2\r\ninterval_between_years: 5\r\nuse_rolling_horizon: no\r\n"
    farm.write("system.yaml", text.format("'de', EL, NO", "Photovoltaics", "Reference_Year", '"2030"') + rest)
    cli("validate", farm.path, "--fix")
    clean = text.format("'DE', EL, \"NO\"", "photovoltaics", "reference_year", 2030) + rest
    assert contents(farm.path)["system.yaml"] == clean.encode()


def test_a_file_gets_its_name_and_keeps_its_mode(cli, farm):
    before = contents(farm.path)
    farm.remove(WACC)
    farm.write(f"{PV}/wacc.CSV", CLEAN.replace("EL", "EL "))
    (farm.path / PV / "wacc.CSV").chmod(0o640)
    (farm.path / "system.json").rename(farm.path / "System.json")
    cli("validate", farm.path, "--fix", "--strict")
    assert contents(farm.path) == before
    assert (farm.path / WACC).stat().st_mode & 0o777 == 0o640


def test_a_scenarios_own_table_of_plants_gets_its_name(cli, farm):
    farm.update(f"{PV}/attributes.json", capacity_existing={"default_value": 0, "unit": "GW"})
    farm.write("scenarios.json", {"old": {"photovoltaics": {"capacity_existing": {"file": "plants_old"}}}})
    farm.write(f"{PV}/Plants_OLD.csv", "node,year_construction,capacity_existing\nEL,2025,1\n")
    cli("validate", farm.path, "--fix", "--strict")
    assert "plants_old.csv" in {file.name for file in (farm.path / PV).iterdir()}


@pytest.mark.parametrize("seed", range(3))
def test_any_way_of_saving_comes_back_to_the_same_bytes(cli, system, seed):
    chance = random.Random(seed)
    before = contents(system.path)
    for name in (name for name in before if name.endswith(".csv") and not name.startswith("plan")):
        text = system.read(name)
        saved = chance.choice([text.replace(",", "\t"), f"A title\n\n{text}", text.encode("utf-16"), text])
        system.write(name, saved)
    cli("validate", system.path, "--fix")
    assert contents(system.path) == before


def test_no_guess_is_applied(cli, farm):
    farm.write(WACC, "node,WACC\nDE,0.04\nEL ,0.706\n")
    farm.write(CAPEX, "node;value\nDE ;1.250 Euro/kW\n")
    output = cli("validate", farm.path, "--fix", "--silence", "ambiguous-number")
    assert farm.read(WACC) == "node,WACC\nDE,0.04\nEL,0.706\n"
    assert farm.read(CAPEX) == "node;value\nDE ;1.250 Euro/kW\n"
    assert "can be read in two ways" in output


def test_a_dry_run_shows_the_lines_and_writes_nothing(cli, farm):
    farm.write(WACC, "node,WACC\nDE,0.04\nEL ,0.1\n")
    before = contents(farm.path)
    [mend] = json.loads(cli("validate", farm.path, "--fix", "--dry-run", "--format", "json"))["mends"]
    assert mend["lines"] == ["@@ -3 +3 @@", "-EL ,0.1", "+EL,0.1"]
    assert contents(farm.path) == before


def test_text_that_must_go_is_shown(cli, farm):
    farm.write(WACC, f"Source: a survey\n{CLEAN}")
    assert "Removed: Source: a survey" in cli("validate", farm.path, "--fix")


def test_a_mend_that_changes_a_value_is_dropped_alone(cli, farm, monkeypatch):
    def faulty(*arguments, clean=repair.clean_table):
        rewrite = clean(*arguments)
        return replace(rewrite, content=rewrite.content.replace(b"0.18", b"0.1800001"))

    monkeypatch.setattr(repair, "clean_table", faulty)
    for file in (WACC, f"{PV}/max_load.csv"):
        farm.replace(file, "EL,", "EL ,")
    assert "max_load.csv as it is: its clean form would be read as other values" in cli("validate", farm.path, "--fix")
    assert farm.read(WACC) == CLEAN
    assert "EL ,0.18\n" in farm.read(f"{PV}/max_load.csv")


def test_an_interruption_loses_nothing(cli, farm, monkeypatch):
    clean = contents(farm.path)
    for file in (WACC, f"{PV}/max_load.csv"):
        farm.replace(file, "EL,", "EL ,")
    messy = contents(farm.path)
    written = []

    def interrupt_the_second(descriptor):
        written.append(descriptor)
        if len(written) == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt_the_second)
    cli("validate", farm.path, "--fix", status=1)
    assert contents(farm.path) == messy | {WACC: clean[WACC]}
    assert list(farm.path.rglob(".*")) == []
    cli("validate", farm.path, "--fix")
    assert contents(farm.path) == clean


def test_a_column_that_is_not_read_keeps_its_text(cli, farm):
    farm.write(CAPEX, 'node;value;unit;year of source;old [Euro/W];note\nDE;2;Euro/W;2019;1,5;"a\r\nb"\n')
    output = cli("validate", farm.path, "--fix")
    assert contents(farm.path)[CAPEX] == b'node,value,year of source,old [Euro/W],note\nDE,2000,2019,"1,5","a\r\nb"\n'
    assert "Changed B2 from '2' to '2000'" in output
    assert "Removed: column C, with the units Euro/W" in output


@pytest.mark.parametrize(
    ("file", "content", "reason"),
    [
        (WACC, "node,WACC,source\nDE ,0.04,Müller\nEL,0.1,".encode() + b"caf\xe9\n", "encoding is a guess"),
        (CAPEX, "node;value\nDE;1,250\n", "can be read in two ways"),
        (CAPEX, "year,DE,surveyed in,unit\n2030,1,2019,Euro/W\n", "may or may not apply"),
        (PLANTS, "node,year_construction,capacity_existing [MW]\nDE,2020,10\nEL,,20\n", "incomplete row"),
        (WACC, "Survey\nde ,EL\n0.04,0.1\n", "which line is its header"),
    ],
)
def test_what_is_uncertain_is_left_with_its_warning(cli, farm, file, content, reason):
    farm.attributes(PV, capacity_existing=(0, "GW"))
    farm.write(file, content)
    before = contents(farm.path), farm.codes()
    assert reason in cli("validate", farm.path, "--fix")
    assert (contents(farm.path), farm.codes()) == before


def test_only_a_name_is_put_in_quotes(cli, farm):
    farm.remove("analysis.json")
    farm.write("analysis.yaml", "Variable_coc: yes\nsave_benchmarking_results: no\n")
    cli("validate", farm.path, "--fix")
    assert farm.read("analysis.yaml") == "variable_CoC: yes\nsave_benchmarking_results: no\n"


def test_a_remark_that_looks_like_a_name_stays(cli, farm):
    file = f"{PV}/attributes.json"
    farm.replace(file, '["electricity"]', '["Electricity"], "source": "Electricity"')
    messy = farm.read(file)
    cli("validate", farm.path, "--fix")
    assert farm.read(file) == messy.replace('["Electricity"]', '["electricity"]')


@pytest.mark.parametrize("form", ["text", "json"])
@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_removed_comment_is_shown_although_a_later_write_fails(cli, farm, monkeypatch, form, failure):
    farm.write(WACC, f"# from the bank\n{CLEAN}")
    farm.replace(f"{PV}/max_load.csv", "EL,", "EL ,")

    def fail_the_second(path, content, replace_file=repair.replace_file):
        if path.name == "max_load.csv":
            raise failure
        replace_file(path, content)

    monkeypatch.setattr(repair, "replace_file", fail_the_second)
    assert "# from the bank" in cli("validate", farm.path, "--fix", "--format", form, status=1)
    assert farm.read(WACC) == CLEAN


def test_a_read_only_file_and_a_hard_link_are_left(cli, farm, tmp_path):
    for file in (WACC, f"{PV}/max_load.csv"):
        farm.replace(file, "EL,", "EL ,")
    (farm.path / WACC).chmod(0o444)
    os.link(farm.path / PV / "max_load.csv", tmp_path / "shared.csv")
    before = contents(farm.path)
    output = cli("validate", farm.path, "--fix")
    assert ("read-only" in output, "hard link" in output, contents(farm.path)) == (True, True, before)


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid() != 0, reason="only root can give a file away")
def test_a_file_keeps_its_owner_and_gets_a_new_date(cli, farm):
    farm.replace(WACC, "EL,", "EL ,")
    os.chown(farm.path / WACC, 1234, 5678)
    os.utime(farm.path / WACC, (0, 0))
    cli("validate", farm.path, "--fix")
    status = (farm.path / WACC).stat()
    assert (farm.read(WACC), status.st_uid, status.st_gid) == (CLEAN, 1234, 5678)
    assert status.st_mtime > 0


REMARKS = ["2019", "1,5", "12%", " el ", "3 Euro/W", 'a "b"', "x;y", "two\nlines", "Müller", "", "0.50", "NA"]
# Each parameter's plain value, and other spellings of it with the unit that they need.
SPELLINGS = {
    "WACC": (0.05, [("5%", ""), ("5", "%"), ("0.05", "")]),
    "max_load": (0.25, [("25 %", ""), ("25", "%"), (" 0.250", "")]),
    "capex_specific_conversion": (1500, [("1.5", "Euro/W"), ("1500 €/kW", ""), ("1500", "Euro/kW")]),
    "opex_specific_fixed": (12.5, [("12500", "Euro/MW"), ("12.5", "")]),
}


def random_table(chance, name):
    value, unit = chance.choice(SPELLINGS[name][1])
    columns = [[chance.choice(["node", "Node", "country"]), chance.choice(["DE", "de "]), "EL "]]
    if unit and chance.random() < 0.5:
        columns += [[name, value, value], ["unit", unit, unit]]
    else:
        columns += [[f"{name} [{unit}]" if unit else name, value, value]]
    for remark in chance.sample(["year of source", "old [Euro/W]", " Note "], 2):
        columns.append([remark, *chance.choices(REMARKS, k=2)])
    chance.shuffle(columns)
    return [list(row) for row in zip(*columns, strict=True)]


@pytest.mark.parametrize("seed", range(6))
def test_every_cell_that_no_mend_names_keeps_its_text(cli, farm, seed):
    chance = random.Random(seed)
    tables = {name: random_table(chance, name) for name in SPELLINGS}
    for name, rows in tables.items():
        text = io.StringIO()
        csv.writer(text, delimiter=chance.choice(",;\t"), lineterminator=chance.choice(["\n", "\r\n"])).writerows(rows)
        farm.write(f"{PV}/{name}.csv", text.getvalue().encode(chance.choice(["utf-8", "utf-16"])))
    before = contents(farm.path)
    mends = {
        mend["file"]: mend for mend in json.loads(cli("validate", farm.path, "--fix", "--format", "json"))["mends"]
    }
    after = contents(farm.path)
    assert {file for file in before if after[file] != before[file]} == set(mends)
    for name, rows in tables.items():
        mend = mends[f"{PV}/{name}.csv"]
        changes = {change["where"]: change for change in mend["changes"]}
        kept = [at for at in range(len(rows[0])) if f"column {'ABCDE'[at]}," not in "".join(mend["removed"])]
        mended = list(csv.reader(io.StringIO(after[mend["file"]].decode(), newline="")))
        for number, (old_row, new_row) in enumerate(zip(rows, mended, strict=True), start=1):
            for at, cell in zip(kept, new_row, strict=True):
                change = changes.get(f"{'ABCDE'[at]}{number}", {"old": cell, "new": cell})
                assert (old_row[at], cell) == (change["old"], change["new"])
                assert cell == old_row[at] or mended[0][kept.index(at)] in ("node", name)
        assert [float(row[mended[0].index(name)]) for row in mended[1:]] == [SPELLINGS[name][0]] * 2


def test_a_faulty_scenario_does_not_hold_up_the_rest(cli, farm):
    farm.update("system.json", conduct_scenario_analysis=True)
    farm.write("scenarios.json", {"stale": {"wind": {"WACC": {"file_op": 2}}}})
    farm.replace(WACC, "EL,", "EL ,")
    cli("validate", farm.path, "--fix", status=1)
    assert farm.read(WACC) == CLEAN


def test_what_is_left_alone(cli, farm, mini_grid, tmp_path):
    (tmp_path / "rates.csv").write_text("node,WACC\nEL ,0.1\n")
    (tmp_path / "config.json").write_text('{"analysis": {},}')
    farm.remove(WACC)
    (farm.path / WACC).symlink_to(tmp_path / "rates.csv")
    farm.replace(f"{PV}/max_load.csv", "EL,", "EL ,")
    before = contents(tmp_path)
    assert "until its errors are mended" in cli("validate", farm.path, mini_grid.path, "--fix", status=1)
    assert contents(tmp_path) == before
    assert "through a link" in cli("validate", farm.path, "--fix", "--follow-links")
    changed = [name for name, content in contents(tmp_path).items() if content != before[name]]
    assert changed == [f"solar_farm/{PV}/max_load.csv"]


@needs_shared
@pytest.mark.slow
def test_the_study(cli, tmp_path):
    shutil.copy(PI_COC.parent / "config.json", tmp_path)
    copy = shutil.copytree(PI_COC, tmp_path / "PI_CoC", copy_function=shutil.copyfile)
    for folder in (copy, *filter(os.path.isdir, copy.rglob("*"))):
        folder.chmod(0o755)
    output = cli("validate", copy, "--fix")
    assert "Mended 105 files" in output
    assert "zen-name" not in output
    trimmed = {name: old.replace(b" ,", b",") if "/WACC" in name else old for name, old in contents(PI_COC).items()}
    assert contents(copy) == trimmed
    old, new = (waccflow.load(path, plan=PI_COC.parent / "run/plan") for path in (PI_COC, copy))
    assert old.compare().equals(new.compare())


@needs_zen
@pytest.mark.slow
def test_zen_garden_solves_a_mended_dataset_to_the_cost_of_its_clean_twin(cli, farm, tmp_path):
    farm.remove("plan")
    farm.update("system.json", unaggregated_time_steps_per_year=2)
    farm.write("set_carriers/sun/attributes.json", farm.read("set_carriers/electricity/attributes.json"))
    farm.attributes("set_carriers/sun", availability_import=("inf", "GW"))
    factor = {"sun": {"default_value": 1, "unit": "GWh/GWh"}}
    farm.update(f"{PV}/attributes.json", input_carrier={"default_value": ["sun"]}, conversion_factor=factor)
    farm.attributes("set_carriers/electricity", demand=(0.36, "GW"))
    solving.export(farm.load(), "uniform", tmp_path / "messy")
    messy = Editable(tmp_path / "messy")
    messy.remove(f"{PV}/max_load.csv")
    messy.write(f"{PV}/Max_Load.csv", "Yields\r\nCountry;max_load [%]\r\nde;12,0\r\nEL ;18\r\n".encode("utf-16"))
    messy.write(CAPEX, "node,capex_specific_conversion,unit\nDE ,0.9,Euro/W\nel,1100,Euro/kW\n")
    messy.replace("system.yaml", "photovoltaics", "Photovoltaics")
    cli("validate", messy.path, "--fix")
    script = (
        "import sys, zen_garden; zen_garden.run(config=sys.argv[1], dataset=sys.argv[2], folder_output=sys.argv[3])"
    )
    call(sys.executable, "-c", script, messy.path / "config.yaml", messy.path, tmp_path / "out", cwd=tmp_path)
    # 3 GW in DE and 2 GW in EL meet the demand, in 2 of the year's 8760 hours.
    yearly = ((3 * 900 + 2 * 1100) * 0.05 / (1 - 1.05**-20) + 5 * 10) * 2 / 8760
    solved = messy.price(plan=tmp_path / "out/messy")
    assert solved.npc.total.sum() == approx(yearly * sum(1.05**-year for year in range(6)))
    # A warning would tell of a gap to ZEN-garden's own costs.
    assert solved.warnings == ()
