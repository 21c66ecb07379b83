// The cost of capital, by technology and location.

import { heatmap } from "#report/charts/heatmap.js";
import { paragraph } from "#report/common/elements.js";
import { number } from "#report/common/format.js";
import { menu } from "#report/common/menu.js";
import { ascendingOrder, sumByPosition } from "#report/common/numbers.js";
import { distinctYears, ratesByTechnology } from "#report/common/sites.js";

export const wacc = {
  id: "waccMap",
  title: "Cost of capital",
  applies: report => !report.isProject,
  draw,
};

function draw(node, own) {
  menu(node, { label: "Year", choices: distinctYears(own) }, (area, year) => {
    drawYear(area, ratesByTechnology(own, year));
  });
}

function drawYear(node, rows) {
  const groups = ["nodes", "edges"].filter(group => rows.some(row => row.group === group));
  menu(node, { label: "Locations", choices: groups }, (area, group) => {
    drawGroup(area, group, rows.filter(row => row.group === group));
  });
}

function drawGroup(node, group, rows) {
  const percentages = rows.flatMap(row => row.percentages);
  if (new Set(percentages).size === 1) {
    node.append(paragraph(`The WACC is ${number(percentages[0])}% for every technology at all ${group}.`));
    return;
  }
  const order = ascendingOrder(sumByPosition(rows.map(row => row.percentages)));
  heatmap(node, {
    kind: "technology",
    rows: rows.map(row => ({ name: row.name, values: order.map(at => row.percentages[at]) })),
    locations: order.map(at => rows[0].locations[at]),
    title: "WACC (%)",
  });
}
