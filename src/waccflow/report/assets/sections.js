// Each section draws one answer for the chosen scenario `own`. `report` holds all scenarios and the baseline.

function answer(node, own, report) {
  const { base, scenarios } = report, unit = unitName(own.unit);
  const npc = element("strong", { id: "npc" }, `${figure(own.npc)} ${unit}`);
  npc.dataset.value = own.npc;
  const share = figures => (base.npc && figures.unit === base.unit ? 100 * (figures.npc - base.npc) / Math.abs(base.npc) : null);
  const percent = figures => (share(figures) === null ? "–" : `${share(figures).toLocaleString("en-US",
    { minimumFractionDigits: 2, maximumFractionDigits: 2, signDisplay: "exceptZero" }).replace("-", "−")}%`);
  const change = figures => (figures.unit === base.unit ? figures.npc - base.npc : null);
  let versus = "";
  if (own !== base && change(own) !== null) {
    const direction = change(own) > 0 ? "more" : "less";
    versus = change(own) ? `, ${figure(Math.abs(change(own)))} ${direction} than ${base.scenario} (${percent(own)})`
      : `, the same as ${base.scenario}`;
  }
  const subject = own.plan === "existing fleet only" ? `The existing fleet of ${own.scenario}` : own.scenario;
  node.append(element("p", { className: "answer" }, `${subject} has a net present cost of `, npc, `${versus}.`));
  if (own.financing) {
    const financing = sum(Object.values(own.financing)), [best] = own.savings;
    node.append(element("p", {},
      `Financing accounts for ${figure(financing)} ${unit} of it. `,
      best ? `One point less WACC saves most for ${best[0]} in ${best[1]}: ${figure(best[2])} ${unit}. ` : "",
      `Annuities of ${figure(own.beyond_horizon)} ${unit} fall beyond the horizon and are not counted.`));
  }
  const cautions = [...own.notes, ...(report.failed.length ? [`These scenarios failed, and are missing here: ${report.failed.join(", ")}.`] : [])];
  if (own.plan === "re-priced") cautions.push("This scenario is re-priced on another's plan: what gets built does not respond to it.");
  if (scenarios.some(figures => String(figures.discounting) !== String(base.discounting))) {
    cautions.push("The scenarios differ in their discount rate or years, and a higher rate lowers a present cost."
      + (own.methods ? " Compare their annuities or LCOE." : ""));
  }
  node.append(...cautions.map(text => element("p", { className: "caution" }, text)));
  if (scenarios.length < 2) return;
  const yearly = own.methods ? [["annuity", `Annuity (${unit})`], ["lcoe", `LCOE (${own.methods[0].lcoe_unit})`]] : [];
  const listing = table(
    ["Scenario", own.methods ? "Method" : "Plan", `NPC (${unit})`, `Against ${base.scenario}`, "", ...yearly.map(column => column[1])],
    scenarios.map(figures => [figures.scenario, figures.plan, figure(figures.npc), figure(change(figures), true), percent(figures),
      ...yearly.map(([key]) => figure(figures.methods[0][key]))]), [2, 3, 4, 5, 6]);
  node.append(listing);
  const rows = listing.querySelectorAll("tbody tr");
  rows.forEach((row, at) => { row.onclick = () => report.show(at); row.style.cursor = "pointer"; });
  const chosen = rows[scenarios.indexOf(own)];
  chosen.className = "chosen";
  listing.scrollTop = chosen.offsetTop - listing.clientHeight / 2;
}

function waccMap(node, own) {
  const years = own.wacc.every(column => column === own.wacc[0]) ? [own.years[0]] : own.years;
  const groups = [["nodes", false], ["edges", true]].filter(([, edges]) => own.sites.some(s => s.edges === edges && s.locations.length));
  menu(node, "Year", years.map(String), (byYear, year) => menu(byYear, "Locations", groups.map(g => g[0]), (area, group) => {
    let start = 0;
    const rows = own.sites.map(site => ({ ...site, z: own.wacc[own.years.indexOf(Number(year))].slice(start, start += site.locations.length) }))
      .filter(site => site.edges === (group === "edges"));
    const locations = rows[0].locations, values = rows.flatMap(row => row.z);
    const sorted = [...values].sort((a, b) => a - b), low = sorted[0], high = sorted.at(-1);
    if (low === high) return area.append(element("p", {}, `The WACC is ${figure(100 * low)}% for every technology at all ${group}.`));
    // A single stray value should not wash out the colours of all others.
    const top = sorted[Math.ceil(0.995 * (sorted.length - 1))];
    const order = locations.map((_, at) => at).sort((a, b) => sum(rows.map(row => row.z[a] - row.z[b])));
    const height = 110 + Math.max(120, rows.length * (rows.length > 20 ? 19 : 32));
    chart(area, [{
      type: "heatmap", x: order.map(at => plain(locations[at])), y: rows.map(row => plain(row.technology)),
      z: rows.map(row => order.map(at => 100 * row.z[at])), xgap: 1, ygap: 1, zmin: 100 * low, zmax: 100 * (top > low ? top : high),
      colorscale: [[0, "#fffde8"], [0.35, "#fed98e"], [0.7, "#fe9929"], [1, "#dd5f0e"]],
      texttemplate: locations.length <= 30 ? "%{z:.1f}" : "", textfont: { color: "#000", size: locations.length > 14 ? 10 : 13 },
      colorbar: { title: { text: "WACC (%)" }, thickness: 12, lenmode: "pixels", len: Math.min(240, height - 80), y: 1, yanchor: "top" },
      hovertemplate: "%{y} in %{x}: %{z:.2f}%<extra></extra>",
    }], {
      height, xaxis: { type: "category", side: "top", showgrid: false, ...(locations.length <= 60 && { dtick: 1 }) },
      yaxis: { type: "category", autorange: "reversed", dtick: 1, showgrid: false },
    });
  }));
}

const partSeries = parts => Object.entries(parts).map(([key, values]) => [partName(key), values, partColour(key)]);

function overTime(node, own) {
  node.append(hint(own.methods ? `Undiscounted, by the ${own.plan} method.`
    : "Each bar covers its period's years, discounted to the first year. The last year counts once."));
  stackedBars(node, own.years, partSeries(own.over_time), unitName(own.unit), own.methods ? "Years from the start" : "");
}

function difference(node, own, { base, scenarios }) {
  const unit = `${unitName(own.unit)}, against ${base.scenario}`;
  if (own === base) {
    const others = scenarios.filter(figures => figures !== base && figures.unit === base.unit);
    node.append(hint("Choose a scenario above to see where its difference arises."));
    const rows = others.map(figures => [figures.scenario, figures.npc - base.npc]).sort((a, b) => b[1] - a[1]);
    if (rows.length <= 30) return rankedBars(node, rows, unit);
    // A sweep has too many names to list, so its scenarios stand side by side and hovering names each.
    const side = sign => rows.map(([, value]) => (Math.sign(value) === sign ? value : null));
    return stackedBars(node, rows.map(row => row[0]), [["Dearer", side(1), DEARER], ["Cheaper", side(-1), CHEAPER]], unit);
  }
  if (own.unit !== base.unit) return node.append(hint("The two scenarios are in different currencies."));
  const groups = ["country", "technology", "carrier", "asset", "component"].filter(by => by in own.by);
  menu(node, "By", groups, (area, by) => {
    const [values, usual] = [own, base].map(figures => new Map(Object.entries(figures.by[by])));
    const rows = [...new Set([...values.keys(), ...usual.keys()])]
      .map(name => [by === "component" ? partName(name) : name, (values.get(name) ?? 0) - (usual.get(name) ?? 0)]);
    const shown = largest(rows, 29, row => (Math.abs(row[1]) > 1e-9 * Math.abs(base.npc) ? Math.abs(row[1]) : 0), sum);
    if (shown.length) rankedBars(area, shown, unit);
    else area.append(hint(`No difference by ${by}.`));
  });
}

function lcoe(node, own) {
  const technologies = new Map(Object.entries(own.lcoe.technologies));
  if (!technologies.size) return node.append(hint("No technology has any output."));
  node.append(hint(own.lcoe.basis === "plan" ? "Discounted cost over discounted output, for all modelled years of the plan."
    : "For a unit of new capacity that runs whenever the dataset makes it available, over all modelled years."));
  // The technology whose cost depends most on financing comes first.
  const weight = name => sum(technologies.get(name).parts.financing) / (sum(Object.values(technologies.get(name).parts).flat()) || 1)
    * technologies.get(name).locations.length * (technologies.get(name).fuel === "no fuel" ? 10 : 1);
  const names = [...technologies.keys()];
  if (!remembered.has(node.id + "Technology")) remembered.set(node.id + "Technology", [...names].sort((a, b) => weight(b) - weight(a))[0]);
  menu(node, "Technology", names, (area, name) => {
    const { unit, locations, parts, fuel } = technologies.get(name);
    const totals = locations.map((_, at) => sum(Object.values(parts).map(values => values[at])));
    const order = locations.map((_, at) => at).sort((a, b) => totals[a] - totals[b]);
    if (fuel === "not priced") area.append(element("p", { className: "caution" }, "An input cannot be imported, so it has no price: its cost is missing here."));
    else if (fuel !== "no fuel") area.append(hint(`Fuel: ${fuel}.`));
    const sorted = Object.entries(parts).filter(([, values]) => values.some(Boolean)).map(([key, values]) => [key, order.map(at => values[at])]);
    stackedBars(area, order.map(at => locations[at]), partSeries(Object.fromEntries(sorted)), unitName(unit), name);
  });
}

function derisking(node, own) {
  const unit = unitName(own.unit);
  if (!own.savings.length) return node.append(hint("Nothing is being paid off."));
  node.append(hint("The fall in net present cost if the WACC is one percentage point lower, on the same plan."));
  rankedBars(node, own.savings.map(([technology, location, saving]) => [`${technology}, ${location}`, saving]), unit, () => CHEAPER);
  const causes = Object.entries(own.financing);
  if (causes.length < 2) return;
  node.append(element("h2", {}, "Financing cost by cause"));
  rankedBars(node, causes.map(([cause, npc]) => [cause.replace("_", " "), npc]), unit, () => partColour("financing"));
}

function capacity(node, own, { base }) {
  if (!own.capacity) return node.append(hint("This scenario has no plan of its own, so it builds nothing different."));
  const groups = new Map(Object.entries(own.capacity));
  const names = [...groups.keys()].sort((a, b) => Object.keys(groups.get(b).technologies).length - Object.keys(groups.get(a).technologies).length);
  if (!names.length) return node.append(hint("Nothing is installed."));
  menu(node, "Carrier", names, (area, carrier) => {
    const { unit, technologies } = groups.get(carrier), usual = base.capacity?.[carrier]?.technologies;
    const addUp = series => series[0].map((_, at) => sum(series.map(values => values[at])));
    const shown = largest(Object.entries(technologies), PALETTE.length - 1, row => sum(row[1]), addUp);
    // Colours follow the baseline's order, so that a technology keeps its colour between scenarios.
    const order = [...new Set([...largest(Object.entries(usual ?? {}), PALETTE.length - 1, row => sum(row[1]), addUp), ...shown].map(row => row[0]))]
      .filter(name => name in technologies || name in (usual ?? {}));
    shown.sort((a, b) => (order.indexOf(a[0]) >>> 0) - (order.indexOf(b[0]) >>> 0));
    stackedBars(area, own.years, shown.map(([name, values]) => [name, values, PALETTE[order.indexOf(name)] ?? GREY]), `${unit} of ${carrier}`);
    if (own === base || !usual || own.years.at(-1) !== base.years.at(-1)) return;
    const changes = Object.keys({ ...technologies, ...usual }).map(name => [name, (technologies[name]?.at(-1) ?? 0) - (usual[name]?.at(-1) ?? 0)]);
    const moved = largest(changes, 14, row => (Math.abs(row[1]) > 1e-4 ? Math.abs(row[1]) : 0), sum);
    if (moved.length) rankedBars(area, moved, `${unit} in ${own.years.at(-1)}, against ${base.scenario}`, () => PALETTE[2]);
  });
}

function methods(node, own) {
  const unit = unitName(own.unit), names = Object.keys(own.method_components);
  node.append(table(["Method", `NPC (${unit})`, `Against ${own.plan}`, `Annuity (${unit})`, `LCOE (${own.methods[0].lcoe_unit})`, "Leaves out"],
    own.methods.map(row => [row.method, figure(row.npc), figure(row.npc_difference, true), figure(row.annuity), figure(row.lcoe),
      row.remark || row.ignored.replaceAll(" ", ", ")]), [1, 2, 3, 4]));
  const components = [...new Set(Object.values(own.method_components).flatMap(Object.keys))];
  const parts = components.map(key => [key, names.map(name => own.method_components[name][key] ?? 0)]);
  stackedBars(node, names, partSeries(Object.fromEntries(parts)), `Present cost (${unit})`);
}

function assets(node, own) {
  rankedBars(node, largest(Object.entries(own.by.asset), 24, row => Math.abs(row[1]), sum), `${unitName(own.unit)}, by the ${own.plan} method`, () => CHEAPER);
}

function findings(node, own, report) {
  if (!report.findings.length) return node.append(hint("Validation found nothing."));
  node.append(table(["Severity", "Where", "What", "Count"], report.findings.map(finding => [
    finding.severity, finding.file.replace(/^set_technologies\/(set_\w+\/)+/, "…/") + (finding.line ? `:${finding.line}` : ""),
    `${finding.message} ${finding.hint} [${finding.code}]`, String(finding.count)]), [3]));
}

function provenance(node, own) {
  const facts = [["Basis", `${own.plan}: ${own.basis}`], ...Object.entries(own.versions)];
  if (own.changes && Object.keys(own.changes).length) facts.splice(1, 0, ["Scenario", JSON.stringify(own.changes, null, 1)]);
  node.append(table(["Item", "Value"], facts),
    element("details", {}, element("summary", {}, `Input files (${own.files.length})`), table(["File", "SHA-256"], own.files)));
}
