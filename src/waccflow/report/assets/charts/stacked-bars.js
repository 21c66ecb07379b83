// Upright bars, each a stack of parts.

import { escaped, nameAngle, nameAxis, positions, valueAxis, widestText } from "#report/charts/axes.js";
import { measure, titled } from "#report/charts/measure.js";
import { plot } from "#report/charts/plot.js";
import { sum } from "#report/common/numbers.js";
import { labelsOf, withPlaceNames } from "#report/common/places.js";

// In pixels: what the value axis takes of the chart's width, and what a legend at its side takes.
const AXIS_WIDTH = 70;
const LEGEND_WIDTH = 170;

/**
 * A bar for each of the `names`. `bars` also has:
 *   kind            what the names are, such as "year"
 *   series          the parts of the bars, each `{ name, values, colour }` with a value for each bar
 *   quantity, unit  what the values are
 *   title           optionally: a text below the names
 *   total           true if the bars add up. The CSV file then ends with their sums
 */
export function stackedBars(parent, bars) {
  plot(parent, { figure: room => figure(bars, room), rows: withPlaceNames(asTable(bars)) });
}

function asTable(bars) {
  const { kind, names, series, total } = bars;
  const rows = names.map((name, at) => ({ name, parts: series.map(part => part.values[at]) }));
  if (total) {
    rows.push({ name: "Total", parts: series.map(part => sum(part.values)) });
  }
  const ifStacked = cell => (series.length > 1 ? [cell] : []);
  const header = [kind, ...series.map(part => part.name), ...ifStacked("Total"), "unit"];
  return [header, ...rows.map(({ name, parts }) => [name, ...parts, ...ifStacked(sum(parts)), titled(bars)])];
}

function figure(bars, room) {
  const { series, title } = bars;
  const labels = labelsOf(bars.kind, bars.names);
  const measured = measure(bars, series.flatMap(part => part.values));
  const width = room.width - AXIS_WIDTH - (room.isNarrow ? 0 : LEGEND_WIDTH);
  const mostLabels = labelsThatFit(labels, width, room);
  const tickangle = nameAngle(labels, width / Math.min(labels.length, mostLabels), room);
  // On a narrow screen, the legend stands above the bars.
  const height = room.isNarrow ? 320 + 15 * series.length : Math.max(360, 22 * series.length + 90);
  const layout = {
    showlegend: true,
    bargap: labels.length < 4 ? 0.55 : 0.2,
    height: height + (tickangle === 0 ? 0 : 60),
    xaxis: { ...nameAxis(labels, room, { title, mostLabels }), tickangle },
    yaxis: valueAxis(measured.title),
  };
  return { traces: series.map(part => trace(part, labels, measured)), layout };
}

// A year can be told from its neighbours, but a country cannot, so names are turned before any is left out.
function labelsThatFit(labels, width, room) {
  const areYears = labels.every(Number.isFinite);
  const spacing = areYears ? widestText(labels, room.fontSize) + 8 : 0.8 * room.fontSize;
  return Math.max(1, Math.floor(width / spacing));
}

function trace(part, labels, { unit, scaled }) {
  return {
    type: "bar",
    name: escaped(part.name),
    x: positions(labels),
    y: part.values.map(scaled),
    marker: { color: part.colour },
    // As data, a name cannot be taken for a part of the template.
    customdata: labels.map(label => [escaped(label), escaped(unit)]),
    hovertemplate: "%{customdata[0]}: %{y:,.5~r} %{customdata[1]}",
  };
}
