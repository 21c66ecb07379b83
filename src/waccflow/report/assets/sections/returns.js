// What a project with a finance section earns for its owners, and how well it covers its debt.

import { stackedBars } from "#report/charts/stacked-bars.js";
import { hint, table } from "#report/common/elements.js";
import { number, percent, unitName } from "#report/common/format.js";
import { COST, PALETTE } from "#report/common/palette.js";

// These lines have the same colour in every project. The revenues, which the user names, take the colours after them.
const LINES = ["investment", "debt", "extra financing", "tax and credit", "running costs", "decommissioning"];
const YEARS = "Years from the start";

export const returns = {
  id: "returns",
  title: "Returns and the owners' cash flow",
  applies: report => report.scenarios.some(figures => figures.finance),
  draw(node, own, report) {
    const financed = report.scenarios.filter(figures => figures.finance);
    node.append(table(financed, columns(own)));
    if (!own.finance) {
      node.append(hint("This scenario has no finance section."));
      return;
    }
    node.append(hint("The amounts are nominal and not discounted. A bar's parts add up to the owners' cash flow."));
    const flows = Object.entries(own.finance.flows);
    const revenues = [...new Set(financed.flatMap(figures => Object.keys(figures.finance.flows)))]
      .filter(name => !LINES.includes(name));
    const series = flows.map(([name, values]) => ({ name, values, colour: colourOf(name, revenues) }));
    const unit = unitName(own.unit);
    stackedBars(node, { kind: "year", names: own.years, series, unit, quantity: "Cash flow", title: YEARS });
  },
};

export const debtCover = {
  id: "debtCover",
  title: "Debt cover",
  applies: report => report.scenarios.some(figures => figures.finance?.cover.length),
  draw(node, own) {
    const cover = own.finance?.cover ?? [];
    if (cover.length === 0) {
      node.append(hint("This scenario has no debt."));
      return;
    }
    node.append(hint("The cover is EBITDA divided by the debt service. Below 1, the earnings cannot serve the loan."));
    const series = [{ name: "Cover", values: cover.map(([, ratio]) => ratio), colour: COST }];
    stackedBars(node, { kind: "year", names: cover.map(([year]) => year), series, unit: "DSCR", title: YEARS });
  },
};

function colourOf(line, revenues) {
  const spare = PALETTE.slice(LINES.length);
  return LINES.includes(line) ? PALETTE[LINES.indexOf(line)] : spare[revenues.indexOf(line) % spare.length];
}

function columns(own) {
  const money = unitName(own.unit);
  const column = (title, key, written = number) => ({
    title,
    style: "number",
    cell: figures => written(figures.finance.returns[key], figures.finance.returns),
  });
  return [
    { title: "Scenario", cell: figures => figures.scenario },
    column(`Equity NPV (${money})`, "equity_npv"),
    column("Equity IRR", "equity_irr", rate),
    column("Project IRR", "project_irr", rate),
    column(`Debt (${money})`, "debt"),
    column("Lowest cover", "min_dscr"),
    column("Payback (years)", "payback_years"),
    column("Break-even price", "breakeven_price", priceWithUnit),
  ];
}

function priceWithUnit(price, row) {
  return price === null ? number(price) : `${number(price)} ${row.price_unit}`;
}

function rate(fraction) {
  return fraction === null ? number(fraction) : percent(fraction);
}
