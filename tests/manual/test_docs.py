"""The docs say what the product does."""

import re

import jsonschema
import pytest
import yaml
from editing import PV, ROOT, Editable
from generate_reference import SCHEMAS, generated
from running import call

from waccflow.jobs.config import checked_config

PAGES = [ROOT / "README.md", ROOT / "datasets/README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


def test_generated_files_are_current():
    assert [path.name for path, text in generated().items() if path.read_text(encoding="utf-8") != text] == []


@pytest.mark.parametrize("name", SCHEMAS)
def test_schemas_follow_2020_12(name):
    jsonschema.Draft202012Validator.check_schema(SCHEMAS[name])
    assert jsonschema.validators.validator_for(SCHEMAS[name], None) is jsonschema.Draft202012Validator


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(("page", "dataset"), [("tutorial.md", "model"), ("reference/capital.md", "green_loans")])
def test_a_pages_commands_print_what_it_shows(tmp_path, page, dataset):
    output = call("bash", "-e", "-c", "".join(blocks(page, "sh")), cwd=tmp_path)
    shown = "".join(blocks(page, "text")).splitlines()
    assert [line for line in shown if line not in output.splitlines()] == []
    assert (tmp_path / "study/results" / dataset / "report.html").exists()


def test_the_readmes_first_example(loans, tmp_path):
    loans.write("capital.yaml", blocks("../README.md", "yaml")[0])
    assert blocks("../README.md", "text")[0] in call("waccflow", "run", loans.path, cwd=tmp_path)


def test_the_capital_files_of_the_manual_fit_the_schema():
    examples = [*blocks("reference/capital.md", "yaml"), *blocks("reference/answers.md", "yaml")]
    assert len(examples) == 4
    for example in examples:
        jsonschema.validate(yaml.safe_load(example), SCHEMAS["capital"])


def test_the_architecture_page_names_modules_that_exist():
    text = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    modules = re.findall(r"`([\w/]+\.py)`", text)
    assert len(modules) > 15
    assert [name for name in modules if not (ROOT / "src/waccflow" / name).exists()] == []


def test_the_python_example(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(blocks("reference/python-api.md", "python")[0], names)
    assert names["cheaper"].npc.total.sum() < names["dataset"].price().npc.total.sum()


def test_the_config_and_project_examples(tmp_path):
    assert len(checked_config(yaml.safe_load(blocks("reference/configuration.md", "yaml")[0]))["datasets"]) == 2
    project = Editable(tmp_path)
    project.write("project.yaml", blocks("reference/projects.md", "yaml")[0])
    assert project.price().methods.npc.nunique() == 3


def test_a_workflow_file_from_before_the_action_still_works(farm, mini_grid, tmp_path):
    farm.write(f"{PV}/WACC.csv", "node,WACC\nEL,7")
    step = "git ls-files -z '*system.*' '*project.*' | xargs -0 waccflow validate --format github --files --"
    output = call("bash", "-c", f"git init -q && git add . && {step}", cwd=tmp_path, status=123)
    assert f"::error file=solar_farm/{PV}/WACC.csv,line=2" in output
    assert "Checked mini_grid: 0 errors" in output


def test_the_page_on_reviewing(cli, farm, tmp_path):
    call("bash", "-c", "git init -q && git add . && git -c user.name=t -c user.email=t@t commit -qm t", cwd=tmp_path)
    diff, fix = blocks("reference/reviewing.md", "text")
    farm.replace(f"{PV}/WACC.csv", "EL,0.1", "EL,0.08")
    assert cli("diff", "HEAD", "solar_farm") == diff
    farm.write(f"{PV}/WACC.csv", "node,WACC\nDE,4%\nEL ,0.1\n")
    assert cli("validate", "solar_farm", "--fix", "--dry-run").startswith(fix)
    inputs = yaml.safe_load((ROOT / "action.yml").read_text())["inputs"]
    assert (
        yaml.safe_load(blocks("reference/reviewing.md", "yaml")[0])["jobs"]["review"]["steps"][-1]["with"].keys()
        < inputs.keys()
    )
