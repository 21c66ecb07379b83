"""The manual's recipe for PyPSA, on a network that PyPSA solved under the same rates."""

import pytest
from manual_pages import DOCS, blocks
from pytest import approx
from reference import SHARED, needs_shared
from running import call

GUIDE = DOCS / "guides/pypsa.md"
REFERENCE = SHARED / "reference/pypsa"


@pytest.mark.slow
@needs_shared
def test_the_recipe_gives_the_reference_objective(tmp_path, monkeypatch):
    pypsa = pytest.importorskip("pypsa")
    call("bash", "-e", "-c", "".join(blocks(GUIDE, "sh")), cwd=tmp_path)
    monkeypatch.chdir(tmp_path / "study")
    recipe = {}
    exec("\n".join(blocks(GUIDE, "python")), recipe)

    network = pypsa.Network(REFERENCE / "network.nc")
    recipe["set_discount_rates"](network, REFERENCE / "capital.yaml")
    # PyPSA 1.4.0's objective and its constant, from the README beside the network.
    assert recipe["total_cost"](network) == approx(547_614_470.94, rel=1e-8)

    # The fuel cell costs 400,000 Euro for each MW of input and has an efficiency of 0.5. PyPSA's own annuity for it
    # is 2,424,931.04543 Euro on 20 million.
    values = recipe["values"].reindex(["fuel cell"]).assign(investment=800_000, lifetime=12, FOM=1)
    recipe["set_capital_costs"](network, values, REFERENCE / "capital.yaml", rated_by_output=["fuel cell"])
    assert network.links.capital_cost["DE0 fuel cell"] == approx(400_000 * (2_424_931.04543 / 20e6 + 0.01))
