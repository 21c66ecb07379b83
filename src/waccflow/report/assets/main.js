// The page's entry: fills the scenario menu, and draws the sections for the view that the address names.

import { clear } from "#report/charts/plot.js";
import { choose, chosen, onNewAddress } from "#report/common/address.js";
import { caution, element, NARROW_SCREEN } from "#report/common/elements.js";
import { SECTIONS } from "#report/contents.js";
import { data } from "#report/data.js";

const chooser = document.getElementById("scenario");
const main = document.getElementById("sections");
const report = { ...data, show };

/** Makes the scenario at this position the chosen one. */
function show(index) {
  choose("scenario", [report.scenarios[index].scenario]);
  redraw();
}

function redraw() {
  const position = window.scrollY;
  // The dataset as it stands comes first, also where the baseline is another scenario.
  const [name = report.scenarios[0].scenario] = chosen("scenario");
  const own = report.scenarios.find(figures => figures.scenario === name) ?? report.scenarios[0];
  chooser.selectedIndex = report.scenarios.indexOf(own);
  clear(main);
  if (own.scenario !== name) {
    main.append(caution(`The address names the scenario ${name}, which this report lacks. It shows ${own.scenario}.`));
  }
  for (const section of SECTIONS) {
    if (section.applies(report)) {
      drawSection(section, own);
    }
  }
  window.scrollTo(0, position);
}

function drawSection(section, own) {
  const node = element("section", { id: section.id });
  if (section.title) {
    node.append(element("h2", {}, section.title));
  }
  main.append(node);
  try {
    section.draw(node, own, report);
  } catch (error) {
    // One section's fault should neither pass unseen nor hide the others.
    node.append(caution("This section could not be drawn. The CSV files beside the report hold its numbers."));
    reportError(error);
  }
}

function openAddress() {
  redraw();
  // A caution about the address stands at the top, and must not be scrolled away.
  const target = main.querySelector(":scope > .caution") ?? document.getElementById(chosen("section")[0] ?? "");
  target?.scrollIntoView();
}

for (const figures of report.scenarios) {
  chooser.append(element("option", {}, figures.scenario));
}
chooser.addEventListener("change", () => show(chooser.selectedIndex));
NARROW_SCREEN.addEventListener("change", redraw);
onNewAddress(openAddress);
openAddress();
