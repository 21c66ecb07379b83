// Elements and charts. Users' text goes in as text nodes, or escaped where Plotly would read markup.

// Okabe and Ito's palette, then Paul Tol's muted one: both are made for colour-blind readers.
const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#332288",
  "#882255", "#44aa99", "#999933", "#aa4499"];
const GREY = "#999999", DEARER = "#d55e00", CHEAPER = "#0072b2";
// One meaning, one colour, in every chart.
const PARTS = new Map([
  ["capex", ["CAPEX", 0]], ["depreciation", ["Depreciation", 0]], ["investment", ["Investment", 0]],
  ["financing", ["Financing", 1]], ["financing_premium", ["Financing premium", 1]],
  ["opex", ["OPEX", 2]], ["opex_fixed", ["Fixed OPEX", 2]], ["fixed_opex", ["Fixed OPEX", 2]],
  ["opex_variable", ["Variable OPEX", 4]], ["variable_opex", ["Variable OPEX", 4]],
  ["fuel", ["Fuel", 5]], ["import", ["Imports", 5]], ["export", ["Exports", 6]], ["carbon", ["Carbon", 3]],
  ["shed", ["Shed demand", 8]], ["annual_overshoot", ["Annual overshoot", 7]], ["budget_overshoot", ["Budget overshoot", 10]],
  ["installation", ["Installation", 7]], ["replacement", ["Replacements", 9]], ["salvage", ["Salvage", 10]],
  ["import_tax", ["Import tax", 3]], ["surcharge", ["Surcharge", 11]], ["project_cost", ["Project cost", "#444444"]],
  ["electricity_bought", ["Electricity bought", 8]], ["electricity_sold", ["Electricity sold", 6]],
  ["maintenance", ["Maintenance", "#117733"]], ["insurance", ["Insurance", "#ddcc77"]], ["staff", ["Staff", GREY]],
]);
const partName = key => PARTS.get(key)?.[0] ?? key;
const partColour = key => PALETTE[PARTS.get(key)?.[1]] ?? PARTS.get(key)?.[1] ?? GREY;

const plain = text => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const sum = values => values.reduce((total, value) => total + value, 0);
const unitName = unit => unit.replace(/^kilo(?=[A-Z])/, "thousand ").replace(/^mega(?=[A-Z])/, "million ")
  .replace(/^giga(?=[A-Z])/, "billion ");

function figure(value, signed = false) {
  if (value === null || Number.isNaN(value)) return "–";
  const digits = Math.abs(value) >= 1e4 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
  return value.toLocaleString("en-US", { ...digits, signDisplay: signed ? "exceptZero" : "auto" }).replace("-", "−");
}

function element(tag, attributes, ...children) {
  const node = Object.assign(document.createElement(tag), attributes);
  node.append(...children);
  return node;
}

const hint = text => element("p", { className: "hint" }, text);

function table(header, rows, numeric = []) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell, at) =>
    element(tag, { className: numeric.includes(at) ? "number" : "" }, cell ?? "")));
  return element("div", { className: "scroll" }, element("table", {},
    element("thead", {}, row("th", header)), element("tbody", {}, ...rows.map(cells => row("td", cells)))));
}

// A menu that keeps its choice when the scenario changes.
const remembered = new Map();
function menu(parent, label, choices, draw) {
  const key = parent.id + label;
  const select = element("select", {}, ...choices.map(choice => element("option", { value: choice }, choice)));
  if (choices.includes(remembered.get(key))) select.value = remembered.get(key);
  const area = element("div");
  const redraw = () => { clear(area); draw(area, select.value); };
  select.onchange = () => { remembered.set(key, select.value); redraw(); };
  area.id = `${parent.id}-${label}`;
  parent.append(...(choices.length > 1 ? [element("label", {}, label, select)] : []), area);
  redraw();
}

function clear(node) {
  node.querySelectorAll(".js-plotly-plot").forEach(plot => Plotly.purge(plot));
  node.replaceChildren();
}

function chart(parent, traces, { xaxis, yaxis, ...layout }) {
  const node = element("div");
  parent.append(node);
  const axis = own => ({ automargin: true, gridcolor: "#e8ecf0", zerolinecolor: "#8994a0", exponentformat: "none",
    separatethousands: true, ...own, title: { text: plain(own?.title ?? ""), standoff: 10 } });
  Plotly.newPlot(node, traces, {
    height: 360, margin: { t: 30, r: 20, b: 40, l: 50 }, barmode: "relative", hoverlabel: { namelength: -1 },
    font: { family: "system-ui, sans-serif", size: 13, color: "#1d2733" }, legend: { traceorder: "reversed" },
    xaxis: axis(xaxis), yaxis: axis(yaxis), ...layout,
  }, {
    responsive: true, displaylogo: false, modeBarButtons: [["toImage", "zoom2d", "resetScale2d"]],
    toImageButtonOptions: { format: "svg", filename: parent.id },
  });
}

// `series` holds [name, values, colour].
function stackedBars(parent, categories, series, unit, xTitle = "") {
  chart(parent, series.map(([name, values, colour]) => ({
    type: "bar", name: plain(name), x: categories.map(plain), y: values, marker: { color: colour },
    hovertemplate: `%{x}: %{y:,.5~r} ${plain(unit)}`,
  })), {
    showlegend: true, bargap: categories.length < 4 ? 0.55 : 0.2, height: Math.max(360, 22 * series.length + 90),
    xaxis: { type: "category", title: xTitle, ...(categories.length > 60 && { nticks: 20 }) }, yaxis: { title: unit },
  });
}

// `rows` holds [name, value]; the first is drawn at the top.
function rankedBars(parent, rows, unit, colour = value => (value > 0 ? DEARER : CHEAPER)) {
  const values = rows.map(row => row[1]);
  const reach = 0.14 * (Math.max(0, ...values) - Math.min(0, ...values)) || 1;
  chart(parent, [{
    type: "bar", orientation: "h", y: rows.map(row => plain(row[0])), x: values, marker: { color: values.map(colour) },
    text: values.map(value => figure(value)), textposition: "outside", cliponaxis: false,
    hovertemplate: "%{y}: %{x:,.6~r}<extra></extra>",
  }], {
    height: 100 + 24 * rows.length,
    xaxis: { title: unit, range: [Math.min(0, ...values.map(v => v - reach * (v < 0))), Math.max(0, ...values.map(v => v + reach * (v >= 0)))] },
    yaxis: { type: "category", autorange: "reversed", dtick: 1, ticklabelstandoff: 6 },
  });
}

// The largest by size, with the rest summed, so that 82 technologies stay legible.
function largest(rows, count, size, merge) {
  const ranked = rows.filter(row => size(row) > 0).sort((a, b) => size(b) - size(a));
  if (ranked.length <= count + 1) return ranked;
  const rest = ranked.slice(count);
  return [...ranked.slice(0, count), [`${rest.length} others`, merge(rest.map(row => row[1]))]];
}
