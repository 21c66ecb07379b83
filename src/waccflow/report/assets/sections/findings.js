// Every error, warning and note of the validation.

import { hint, table } from "#report/common/elements.js";
import { place } from "#report/common/format.js";

const COLUMNS = [
  { title: "Severity", cell: finding => finding.severity },
  { title: "Where", style: "name", cell: place },
  { title: "What", style: "prose", cell: finding => `${finding.message} ${finding.hint} [${finding.code}]` },
  { title: "Count", style: "number optional", cell: finding => String(finding.count) },
];

export const findings = {
  id: "findings",
  title: "Findings",
  applies: () => true,
  draw,
};

function draw(node, own, report) {
  if (report.findings.length === 0) {
    node.append(hint("Validation found nothing."));
    return;
  }
  node.append(table(report.findings, COLUMNS));
}
