// A grid of percentages by location, coloured by size.

import { downwardNameAxis, escaped, nameAngle, nameAxis, namesWidth, positions } from "#report/charts/axes.js";
import { plot } from "#report/charts/plot.js";
import { RISING } from "#report/common/palette.js";
import { placeName } from "#report/common/places.js";

// With more columns, a cell is too small for its value.
const MOST_WRITTEN = 30;
const MOST_LABELS = 60;
// In pixels: a cell that holds a value such as 10.2, and the colour bar with its title.
const CELL_WIDTH = 30;
const COLOUR_BAR_WIDTH = 100;

/** Each of the `rows` is `{ name, values }`, with a value for each of the `locations`. Its name is of one `kind`. */
export function heatmap(parent, grid) {
  const { kind, rows, locations, title } = grid;
  const header = [kind, ...locations, "unit"];
  const cells = rows.map(row => [row.name, ...row.values, title]);
  const names = namesWidth(rows.map(row => row.name), { fontSize: 11, isNarrow: true });
  const minWidth = names + 20 + CELL_WIDTH * Math.min(locations.length, MOST_WRITTEN);
  plot(parent, { figure: room => figure(grid, room), rows: [header, ...cells], minWidth });
}

function figure({ rows, locations, title }, room) {
  const names = rows.map(row => row.name);
  const places = locations.map(placeName);
  const isWritten = locations.length <= MOST_WRITTEN;
  const width = room.width - namesWidth(names, room);
  // Cells that hold their values can do without the colour bar.
  const showscale = !isWritten || width - COLOUR_BAR_WIDTH > CELL_WIDTH * locations.length;
  const isLevel = nameAngle(places, (width - COLOUR_BAR_WIDTH) / places.length, room) === 0;
  const rowHeight = rows.length > 20 ? 19 : 32;
  const height = (isLevel ? 110 : 170) + Math.max(120, rows.length * rowHeight);
  const trace = {
    type: "heatmap",
    x: positions(places),
    y: positions(names),
    z: rows.map(row => row.values),
    xgap: 1,
    ygap: 1,
    ...colourRange(rows.flatMap(row => row.values)),
    colorscale: RISING,
    showscale,
    colorbar: colourBar(title, height),
    texttemplate: isWritten ? "%{z:.1f}" : "",
    textfont: { color: "#000", size: locations.length > 14 ? 10 : room.fontSize - 1 },
    customdata: names.map(name => places.map(place => escaped(`${name} in ${place}`))),
    hovertemplate: "%{customdata}: %{z:.2f}%<extra></extra>",
  };
  const columnAxis = nameAxis(places, room, { title: showscale ? "" : title, mostLabels: MOST_LABELS });
  const layout = {
    height,
    xaxis: { ...columnAxis, side: "top", tickangle: isLevel ? 0 : -90 },
    yaxis: downwardNameAxis(names, room),
  };
  return { traces: [trace], layout };
}

// A single stray value should not wash out the colours of all others.
function colourRange(values) {
  const sorted = [...values].sort((a, b) => a - b);
  const least = sorted[0];
  const nearlyMost = sorted[Math.ceil(0.995 * (sorted.length - 1))];
  return { zmin: least, zmax: nearlyMost > least ? nearlyMost : sorted.at(-1) };
}

function colourBar(title, height) {
  return {
    title: { text: escaped(title) },
    thickness: 12,
    lenmode: "pixels",
    len: Math.min(240, height - 110),
    y: 1,
    yanchor: "top",
  };
}
