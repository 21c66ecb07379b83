"""`waccflow.load`: its options, and its types."""

import importlib.util
import sys

import pytest
from editing import ROOT
from pytest import approx
from running import call

import waccflow


def test_scenarios_and_baseline():
    dataset = waccflow.load(ROOT / "datasets/six_countries", scenarios=["uniform", "calculated"], baseline="uniform")
    table = dataset.compare().query("by == 'total'")
    assert table.scenario.tolist() == dataset.scenarios == ["calculated", "uniform"]
    assert set(table.baseline) == {"uniform"}


def test_a_projects_scenario_that_stands_in_no_file(project):
    results = project().load().price("one_pump", changes={"assets": {"pump": {"lifetime": 20}}})
    assert results.methods.npc.tolist() == approx([1000])


def test_a_table_of_the_other_kind_is_refused_by_name(farm, mini_grid):
    assert not hasattr(farm.price(), "cash_flow")
    with pytest.raises(AttributeError, match="no table npc_node"):
        _ = mini_grid.price().npc_node


@pytest.mark.slow
@pytest.mark.skipif(not importlib.util.find_spec("mypy"), reason="mypy is not installed")
def test_a_type_checker_knows_the_tables(tmp_path):
    lines = ["import waccflow", "model = waccflow.load('x')", "reveal_type(model.price().npc)"]
    lines += ["reveal_type(model.price().methods)", "reveal_type(model.explain('a', 'b', 2030))"]
    (tmp_path / "study.py").write_text("\n".join(lines))
    output = call(sys.executable, "-m", "mypy", tmp_path / "study.py", cwd=ROOT)
    assert output.count("DataFrame") == 2
    assert 'str"' in output
