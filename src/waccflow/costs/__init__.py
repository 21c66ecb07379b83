"""Parameters and a plan, turned into costs. `docs/reference/cost-model.md` has the formulas."""
