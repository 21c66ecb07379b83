// How far each scenario is from the baseline, and where the chosen one's difference arises.

import { rankedBars } from "#report/charts/ranked-bars.js";
import { stackedBars } from "#report/charts/stacked-bars.js";
import { asSavingsOrCosts } from "#report/common/changes.js";
import { hint } from "#report/common/elements.js";
import { unitName } from "#report/common/format.js";
import { menu } from "#report/common/menu.js";
import { asRows, differences, largestRows } from "#report/common/numbers.js";
import { component, DEARER } from "#report/common/palette.js";

const GROUPS = ["country", "technology", "carrier", "asset", "component"];
const MOST_BARS = 30;
// A difference below this share of the baseline's cost is rounding.
const NEGLIGIBLE_SHARE = 1e-9;

export const difference = {
  id: "difference",
  title: "Difference from the baseline",
  applies: report => report.scenarios.length > 1,
  draw,
};

function draw(node, own, { base, scenarios }) {
  if (own === base) {
    drawScenarios(node, base, scenarios);
    return;
  }
  if (own.unit !== base.unit) {
    node.append(hint("The two scenarios are in different currencies."));
    return;
  }
  const groups = GROUPS.filter(group => group in own.by);
  menu(node, { label: "By", choices: groups }, (area, group) => drawGroup(area, group, own, base));
}

function drawScenarios(node, base, scenarios) {
  const others = scenarios.filter(figures => figures !== base && figures.unit === base.unit);
  if (others.length === 0) {
    node.append(hint("The other scenarios are in different currencies."));
    return;
  }
  if (others.every(figures => figures.npc === base.npc)) {
    node.append(hint(`Every scenario costs the same as ${base.scenario}.`));
    return;
  }
  node.append(hint("Choose a scenario above to see where its difference arises."));
  const changes = others.map(figures => ({ name: figures.scenario, value: figures.npc - base.npc }));
  const { rows, quantity, colours } = asSavingsOrCosts(changes, base.scenario);
  rows.sort((a, b) => b.value - a.value);
  const chart = { kind: "scenario", quantity, unit: unitName(base.unit) };
  if (rows.length <= MOST_BARS) {
    rankedBars(node, { ...chart, rows, colours });
    return;
  }
  // A sweep has too many names to list, so its scenarios stand side by side and hovering names each.
  const series = colours.map((colour, side) => ({
    name: colour === DEARER ? "Dearer" : "Cheaper",
    colour,
    values: rows.map(row => (Number(row.value > 0) === side ? row.value : null)),
  }));
  stackedBars(node, { ...chart, names: rows.map(row => row.name), series });
}

function drawGroup(node, group, own, base) {
  let changes = differences(asRows(own.by[group]), asRows(base.by[group]));
  if (group === "component") {
    changes = changes.map(row => ({ ...row, name: component(row.name).name }));
  }
  const rows = largestRows(changes, MOST_BARS - 1, NEGLIGIBLE_SHARE * Math.abs(base.npc));
  if (rows.length === 0) {
    node.append(hint(`No difference by ${group}.`));
    return;
  }
  rankedBars(node, { kind: group, ...asSavingsOrCosts(rows, base.scenario), unit: unitName(base.unit), total: true });
}
