// Unpacks the data, and draws the sections for the chosen scenario.

const report = JSON.parse(document.getElementById("data").textContent);
report.scenarios = report.scenarios.map(packed => Object.fromEntries(Object.entries(packed).map(([key, index]) =>
  [key, Array.isArray(index) ? index.map(at => report.pool[at]) : report.pool[index]])));
report.base = report.scenarios.find(figures => figures.scenario === report.baseline);

const several = report.scenarios.length > 1;
const SECTIONS = (report.base.methods ? [
  [answer, ""],
  [methods, "The methods side by side"],
  [assets, "Present cost by asset"],
  [overTime, "Cash flow"],
  several && [difference, "Difference from the baseline"],
] : [
  [answer, ""],
  [waccMap, "Cost of capital"],
  [overTime, "Net present cost over time"],
  several && [difference, "Difference from the baseline"],
  [lcoe, "Levelised cost by country"],
  [derisking, "Where de-risking pays most"],
  report.scenarios.some(figures => figures.capacity) && [capacity, "Installed capacity"],
]).concat([[findings, "Findings"], [provenance, "Provenance"]]).filter(Boolean);

const chooser = document.getElementById("scenario"), main = document.getElementById("sections");
report.show = at => {
  const position = window.scrollY;
  chooser.selectedIndex = at;
  clear(main);
  for (const [draw, title] of SECTIONS) {
    const section = element("section", { id: draw.name }, ...(title ? [element("h2", {}, title)] : []));
    main.append(section);
    draw(section, report.scenarios[at], report);
  }
  window.scrollTo(0, position);
};
chooser.append(...report.scenarios.map(figures => element("option", {}, figures.scenario)));
chooser.onchange = () => report.show(chooser.selectedIndex);
// The dataset as it stands comes first, also where the baseline is another scenario.
report.show(0);
