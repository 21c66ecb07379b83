"""Parameters and a plan, turned into costs. `docs/cost-model.md` has the formulas."""
