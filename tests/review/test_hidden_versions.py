"""However git hides the old version of a dataset, `waccflow diff --fail-above` compares it or fails."""

import json
import os
import shutil

import pytest
from editing import PV, Editable
from pytest import approx
from running import call

WACC = f"{PV}/WACC.csv"


def annuity(rate):
    return rate / (1 - (1 + rate) ** -20)


# The farm pays annuities on 1000 at 4% and on 1000 at 10%, and 20 of fixed OPEX. This is the rise when 10% becomes 30%.
RISE = 1000 * (annuity(0.3) - annuity(0.1)) / (1000 * (annuity(0.04) + annuity(0.1)) + 20)


def raise_rate(path):
    Editable(path).replace(WACC, "EL,0.1", "EL,0.3")


@pytest.fixture
def gate(diff):
    """The JSON of a diff under a limit of 1%, which must fail unless a status is given."""
    return lambda *arguments, status=1: diff(*arguments, "--fail-above", "1%", status=status)


def shares(result):
    return {npc["dataset"]: npc["share"] for npc in result["npc"] if npc["scenario"] == "base"}


def statuses(result):
    return {dataset["dataset"]: dataset["status"] for dataset in result["datasets"]}


def reasons(result):
    return " ".join(record["reason"] for record in result["uncompared"])


@pytest.mark.parametrize(("target", "compared"), [("v2", "."), ("v2", "v2"), ("a/b/farm", "a"), (".hidden/farm", ".")])
def test_a_moved_dataset_is_compared_with_its_old_self(gate, git, farm, tmp_path, target, compared):
    git.commit()
    os.renames(farm.path, tmp_path / target)
    assert gate("HEAD", compared, status=0)["datasets"][0]["moved_from"] == "solar_farm"
    raise_rate(tmp_path / target)
    assert shares(gate("HEAD", compared)) == {target: approx(RISE)}


def test_a_move_between_two_revisions_or_two_folders(gate, git, farm, tmp_path):
    shutil.copytree(farm.path, tmp_path / "old/farm")
    os.renames(farm.path, tmp_path / "new/v2")
    git.commit()
    (tmp_path / "new/v2").rename(tmp_path / "new/v3")
    raise_rate(tmp_path / "new/v3")
    git.commit()
    assert shares(gate("HEAD~1", "HEAD:new")) == shares(gate("old", "new")) == {"new/v3": approx(RISE)}


def test_an_unchanged_copy_does_not_take_the_old_version_from_the_edited_one(gate, git, farm, tmp_path):
    git.commit()
    raise_rate(shutil.copytree(farm.path, tmp_path / "v2"))
    farm.path.rename(tmp_path / "v1")
    assert shares(gate("HEAD", ".")) == {"v1": 0, "v2": approx(RISE)}


def test_a_new_dataset_passes_and_a_removed_one_does_not(cli, gate, git, farm, mini_grid, tmp_path):
    git.commit()
    raise_rate(shutil.copytree(farm.path, tmp_path / "variant"))
    assert statuses(gate("HEAD", ".", status=0))["variant"] == "new"
    assert "variant: This is new" in cli("diff", "HEAD", "variant", "--fail-above", "0")
    shutil.rmtree(mini_grid.path)
    Editable.example("wind_farm", tmp_path)
    assert statuses(gate("HEAD", "wind_farm", status=0)) == {"wind_farm": "new"}
    assert "mini_grid: --fail-above cannot be checked" in cli("diff", "HEAD", ".", "--fail-above", "1%", status=1)


def test_a_renamed_scenario_passes_only_with_the_same_cost(gate, git, farm):
    farm.write("scenarios.json", {"dear": {"photovoltaics": {"WACC": {"file_op": 2}}}})
    git.commit()
    farm.replace("scenarios.json", "dear", "costly")
    assert gate("HEAD", farm, status=0)["npc"][-1]["basis"] == "renamed to costly"
    farm.replace("scenarios.json", "2", "3")
    assert [record["scenario"] for record in gate("HEAD", farm)["uncompared"]] == ["dear"]


def test_a_change_that_nothing_prices_does_not_pass(gate, git, farm):
    farm.remove("plan")
    git.commit()
    gate("HEAD", farm, status=0)
    raise_rate(farm.path)
    assert "cost nothing" in reasons(gate("HEAD", farm))


def test_a_dataset_within_a_project_is_compared(gate, git, farm, tmp_path):
    (tmp_path / "project.yaml").write_text("{years: 9, rate: 5%, assets: {pump: {installation: 1, lifetime: 9}}}")
    git.commit()
    raise_rate(farm.path)
    assert shares(gate("HEAD", "."))["solar_farm"] == approx(RISE)


@pytest.fixture
def submodule(git, farm, tmp_path, tmp_path_factory):
    """The farm as the submodule `data`, whose last commit, and that of the outer repository, raises the rate."""
    origin = tmp_path_factory.mktemp("origin")
    shutil.move(farm.path, origin / "farm")
    git("init", "--quiet", cwd=origin)
    git.commit(origin)
    git("submodule", "--quiet", "add", origin.as_uri(), "data")
    git.commit()
    raise_rate(tmp_path / "data/farm")
    git.commit(tmp_path / "data")
    # In the submodule, HEAD~1 has the raised rate already.
    git("commit", "--quiet", "--allow-empty", "--message", "Nothing", cwd=tmp_path / "data")
    git.commit()
    return tmp_path / "data"


@pytest.mark.parametrize("new", [".", "data/farm", "HEAD", "HEAD:data/farm"])
def test_a_submodule_is_read_at_its_old_commit(gate, submodule, new):
    assert shares(gate("HEAD~1", new)) == {"data/farm": approx(RISE)}


def test_a_submodule_that_cannot_be_read(cli, gate, git, submodule, mini_grid):
    shutil.rmtree(submodule / "farm")
    (submodule / ".git").unlink()
    assert statuses(gate("HEAD~1", "."))["data"] == "unknown"
    gate("HEAD", ".", status=0)
    assert "not checked out" in cli("validate", "--all", status=1)


def test_a_submodule_that_became_a_plain_folder(gate, git, submodule):
    git("rm", "--quiet", "--cached", "data")
    (submodule / ".git").unlink()
    assert statuses(gate("HEAD~1", ".")) == {"data": "unknown"}


def test_another_repository_within_this_one(gate, git, mini_grid, tmp_path):
    git.commit()
    inner = Editable.example("solar_farm", tmp_path / "inner")
    git("init", "--quiet", cwd=inner.path.parent)
    git.commit(inner.path.parent)
    raise_rate(inner.path)
    assert "in another one" in reasons(gate("HEAD", "."))
    assert shares(gate("HEAD", "inner")) == {"inner/solar_farm": approx(RISE)}


@pytest.mark.parametrize("relative", [True, False])
def test_within_a_git_hook(gate, git, farm, tmp_path, monkeypatch, relative):
    git.commit()
    raise_rate(farm.path)
    monkeypatch.setenv("GIT_DIR", ".git" if relative else str(tmp_path / ".git"))
    monkeypatch.setenv("GIT_INDEX_FILE", ".git/index")
    assert shares(gate("HEAD", farm)) == {"solar_farm": approx(RISE)}


def test_a_repository_that_only_the_environment_names(gate, git, farm, tmp_path, tmp_path_factory, monkeypatch):
    git.commit()
    raise_rate(farm.path)
    monkeypatch.setenv("GIT_DIR", str(shutil.move(tmp_path / ".git", tmp_path_factory.mktemp("apart"))))
    monkeypatch.setenv("GIT_WORK_TREE", ".")
    assert shares(gate("HEAD", farm)) == {"solar_farm": approx(RISE)}


def test_the_users_hooks_are_not_run(gate, git, farm, tmp_path):
    git.commit()
    hook = tmp_path / ".git/hooks/post-index-change"
    hook.parent.mkdir(exist_ok=True)
    hook.write_text("#!/bin/sh\ntouch ran\n")
    hook.chmod(0o755)
    gate("HEAD", farm, status=0)
    assert not (tmp_path / "ran").exists()


def test_a_filter_is_applied_and_a_pointer_does_not_pass(gate, git, farm, tmp_path):
    (tmp_path / ".gitattributes").write_text("WACC.csv filter=store export-ignore\n")
    git("config", "filter.store.clean", "cat >.git/stored; echo version https://git-lfs.github.com/spec/v1")
    git("config", "filter.store.smudge", "cat .git/stored")
    git.commit()
    raise_rate(farm.path)
    assert shares(gate("HEAD", farm)) == {"solar_farm": approx(RISE)}
    git("config", "--unset", "filter.store.smudge")
    assert "the old version has an error" in reasons(gate("HEAD", farm))


def test_a_sparse_checkout(cli, gate, git, farm, mini_grid):
    git.commit()
    git("sparse-checkout", "set", "mini_grid")
    assert statuses(gate("HEAD", ".")) == {"mini_grid": "compared", "solar_farm": "unknown"}
    assert "sparse checkout" in cli("validate", "--all", status=1)
    gate("HEAD", "mini_grid", status=0)
    cli("validate", "--all", "mini_grid")


def test_an_ignored_dataset_is_not_new(gate, git, farm, mini_grid, tmp_path):
    (tmp_path / ".gitignore").write_text("solar_farm/\n")
    git.commit()
    assert statuses(gate("HEAD", farm))["solar_farm"] == statuses(gate("HEAD", "."))["solar_farm"] == "unknown"


def test_an_ignored_file_counts_only_if_it_is_read(gate, git, farm, tmp_path):
    (tmp_path / ".gitignore").write_text("*.log\n")
    farm.write("notes.log", "text")
    git.commit()
    gate("HEAD", farm, status=0)
    farm.write(f"{PV}/opex_specific_fixed.csv", "node,opex_specific_fixed\nDE,10")
    (tmp_path / ".gitignore").write_text("opex_*.csv\n")
    assert f"solar_farm/{PV}/opex_specific_fixed.csv is not known" in reasons(gate("HEAD", farm))


def test_the_results_of_waccflow_and_of_zen_garden_are_no_datasets(cli, gate, git, farm, tmp_path):
    git.commit()
    shutil.copytree(farm.path, tmp_path / "results/farm/base/export")
    Editable(tmp_path).write("results/farm/.state/owner.json", {})
    Editable(tmp_path).write("outputs/farm/system.json", farm.read("system.json"))
    Editable(tmp_path).write("src/energy_system/__init__.py", "")
    assert statuses(gate("HEAD", ".", status=0)) == {"solar_farm": "compared"}
    assert cli("validate", "--all").count("Checked") == 1
    assert cli("validate", "--files", "outputs/farm/system.json") == ""


@pytest.mark.parametrize("compared", ["data", "data/current"])
def test_a_link_that_is_pointed_to_another_dataset(gate, git, farm, tmp_path, compared):
    raise_rate(shutil.copytree(farm.path, tmp_path / "dear"))
    link = tmp_path / "data/current"
    link.parent.mkdir()
    link.symlink_to("../solar_farm")
    git.commit()
    link.unlink()
    link.symlink_to("../dear")
    assert shares(gate("HEAD", compared)) == {"data/current": approx(RISE)}


def test_an_absolute_link_does_not_pass_for_the_old_version(gate, git, farm, tmp_path):
    (tmp_path / "current").symlink_to(farm.path)
    git.commit()
    raise_rate(farm.path)
    assert "is not known" in reasons(gate("HEAD", "current"))


def test_a_capital_file_and_its_table_outside_the_dataset(gate, git, farm, tmp_path):
    outside = Editable(tmp_path)
    outside.write("rates/capital.yaml", "WACC: {file: ../table.csv}")
    outside.write("table.csv", "node,WACC\nDE,4%\nEL,10%")
    git.commit()
    outside.replace("table.csv", "10%", "30%")
    assert shares(gate("HEAD", farm, "--capital", "rates/capital.yaml")) == {"solar_farm": approx(RISE)}
    git("mv", "rates/capital.yaml", "rates/v2.yaml")
    assert "rates/v2.yaml" in reasons(gate("HEAD", farm, "--capital", "rates/v2.yaml"))


def test_a_revision_is_priced_under_its_own_config(gate, git, farm, tmp_path):
    outside = Editable(tmp_path)
    outside.write("cheap.yaml", "WACC: {DE: 4%, EL: 10%}")
    outside.write("dear.yaml", "WACC: {DE: 4%, EL: 30%}")
    entries = [{"path": "solar_farm", "name": name, "capital": "cheap.yaml"} for name in ("first", "second")]
    outside.write("study.json", {"datasets": entries})
    git.commit()
    entries[1]["capital"] = "dear.yaml"
    outside.write("study.json", {"datasets": entries})
    expected = {"solar_farm (first)": 0, "solar_farm (second)": approx(RISE)}
    assert shares(gate("HEAD", ".", "--config", "study.json")) == expected
    git("mv", "study.json", "renamed.json")
    assert "a change in its capital" in reasons(gate("HEAD", ".", "--config", "renamed.json"))


def test_the_hook_follows_a_table_outside_the_dataset(cli, git, farm, mini_grid, tmp_path):
    outside = Editable(tmp_path)
    outside.write("study.json", {"datasets": [{"path": "solar_farm", "capital": "rates.yaml"}, "mini_grid"]})
    outside.write("rates.yaml", "WACC: {file: table.csv}")
    outside.write("table.csv", "node,WACC\nDE,4%\nEL,banana")
    outside.write("README.md", "")
    git.commit()
    hook = ("validate", "--files", "--deleted", "--config", "study.json")
    assert cli(*hook, "README.md") == ""
    output = cli(*hook, "table.csv", status=1)
    assert "banana" in output
    assert "mini_grid" not in output
    git("rm", "--quiet", "table.csv")
    assert "There is no file 'table.csv'" in cli(*hook, status=1)


def test_the_hook_sees_what_commit_all_deletes_in_a_second_working_tree(git, farm, tmp_path, tmp_path_factory):
    git.commit()
    second = tmp_path_factory.mktemp("second")
    git("worktree", "add", "--quiet", second)
    hook = tmp_path / ".git/hooks/pre-commit"
    hook.parent.mkdir(exist_ok=True)
    hook.write_text("#!/bin/sh\nexec waccflow validate --files --deleted --format json\n")
    hook.chmod(0o755)
    (second / "solar_farm/energy_system/set_nodes.csv").unlink()
    commit = ("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "--all", "--message", "Cut")
    assert json.loads(call(*commit, cwd=second, status=1))["findings"][0]["dataset"] == "solar_farm"


def test_a_changed_plan_is_held_to_the_limit(cli, gate, git, farm):
    git.commit()
    farm.replace("plan/capacity_addition.csv", "EL,2030,1", "EL,2030,2")
    base = gate("HEAD", farm)["npc"][0]
    doubled = (1000 * annuity(0.1) + 10) / (1000 * (annuity(0.04) + annuity(0.1)) + 20)
    assert (base["difference"], base["new_on_own_plan"] / base["old_on_own_plan"] - 1) == (0, approx(doubled))
    assert f"With the change of plan, the NPC moves by up to {doubled:+.1%}" in cli("diff", "HEAD", farm.path)
    assert gate("HEAD", farm, "--plan", "solar_farm/plan", status=0)["datasets"][0]["shared_files"] == [
        "solar_farm/plan"
    ]


def test_a_node_that_leaves_with_its_plan_is_held_to_the_limit(gate, git, farm):
    git.commit()
    farm.update("system.json", set_nodes=["DE"])
    farm.write("plan/capacity_addition.csv", "technology,location,year,value,unit\nphotovoltaics,DE,2030,1,GW")
    (farm.path / "plan/activity.csv").unlink()
    assert gate("HEAD", farm)["npc"][0]["difference"] == 0


def test_a_first_plan_passes_and_an_unreadable_old_one_does_not(gate, git, farm):
    git("add", "--all", "--", ".", ":!solar_farm/plan")
    git("commit", "--quiet", "--message", "No plan")
    gate("HEAD", farm, status=0)
    farm.replace("plan/capacity_addition.csv", "EL,2030,1", "EL,2030,many")
    git.commit()
    farm.replace("plan/capacity_addition.csv", "many", "9")
    assert "plan has an error" in reasons(gate("HEAD", farm))


def test_a_revision_has_its_own_version_of_the_configs_plan(gate, git, farm, tmp_path):
    outside = Editable(tmp_path)
    (farm.path / "plan").rename(tmp_path / "plan")
    outside.write("study.json", {"datasets": [{"path": "solar_farm", "plan": "plan"}]})
    git.commit()
    assert not gate("HEAD", farm, "--config", "study.json", status=0)["changes"]
    outside.replace("plan/capacity_addition.csv", "EL,2030,1", "EL,2030,2")
    assert [change["element"] for change in gate("HEAD", farm, "--config", "study.json")["changes"]] == ["plan"]
    git("rm", "--quiet", "--cached", "plan/capacity_addition.csv")
    outside.write(".gitignore", "capacity_addition.csv")
    git.commit()
    assert gate("HEAD", farm, "--config", "study.json", status=0)["datasets"][0]["shared_files"] == ["plan"]


def test_a_file_outside_the_repository_is_named(cli, git, farm, tmp_path_factory):
    elsewhere = Editable(tmp_path_factory.mktemp("elsewhere"))
    elsewhere.write("rates.yaml", "WACC: 5%")
    git.commit()
    output = cli("diff", "HEAD", farm.path, "--capital", elsewhere.path / "rates.yaml", "--fail-above", "1%")
    assert "rates.yaml" in output.partition("a change would not show")[2]


def test_a_changed_option_is_placed_in_the_config(diff, git, farm, tmp_path):
    farm.write("capital.yaml", "WACC: 5%\ninflation: 1%")
    Editable(tmp_path).write("study.json", {"datasets": ["solar_farm"]})
    git.commit()
    Editable(tmp_path).write("study.json", {"datasets": ["solar_farm"], "inflation": 0.02, "financing": "build_year"})
    changes = diff("HEAD", farm, "--config", "study.json")["changes"]
    places = {change["parameter"]: (change["old_file"], change["old_line"], change["file"]) for change in changes}
    assert places == {"inflation": ("capital.yaml", 2, "study.json"), "financing": (None, None, "study.json")}


def test_a_file_beside_the_dataset_is_shown_from_the_current_folder(cli, git, farm, tmp_path):
    Editable(tmp_path).write("rates.yaml", "WACC: 5%")
    git.commit()
    Editable(tmp_path).write("rates.yaml", "WACC: 6%")
    assert " rates.yaml:1" in cli("diff", "HEAD", farm.path, "--capital", "rates.yaml")


def test_a_plan_that_git_ignores_is_named(gate, git, farm):
    farm.write(".gitignore", "plan")
    git.commit()
    assert gate("HEAD", farm, status=0)["datasets"][0]["shared_files"] == ["solar_farm/plan"]


def test_a_scenario_that_the_config_stops_choosing_does_not_pass(gate, git, farm, tmp_path):
    Editable(tmp_path).write("study.json", {"datasets": ["solar_farm"]})
    git.commit()
    raise_rate(farm.path)
    Editable(tmp_path).write("study.json", {"datasets": ["solar_farm"], "scenarios": ["uniform"]})
    assert "no longer chooses base" in reasons(gate("HEAD", farm, "--config", "study.json"))
    gate("HEAD", farm, "--config", "study.json", "--scenario", "uniform", status=0)


def test_a_new_entry_of_the_config_passes_and_a_removed_one_does_not(gate, git, farm, tmp_path):
    outside = Editable(tmp_path)
    outside.write("dear.yaml", "WACC: 30%")
    entries = [{"path": "solar_farm", "name": "usual"}, {"path": "solar_farm", "name": "dear", "capital": "dear.yaml"}]
    outside.write("study.json", {"datasets": entries[:1]})
    git.commit()
    outside.write("study.json", {"datasets": entries})
    expected = {"solar_farm (usual)": "compared", "solar_farm (dear)": "new"}
    assert statuses(gate("HEAD", farm, "--config", "study.json", status=0)) == expected
    git.commit()
    outside.write("study.json", {"datasets": entries[:1]})
    assert "no longer has dear" in reasons(gate("HEAD", farm, "--config", "study.json"))
