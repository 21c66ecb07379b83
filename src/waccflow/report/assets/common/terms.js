// The terms on which a dataset is priced: its years, currency and inflation, and where its rates come from.

import { folded, hint } from "#report/common/elements.js";
import { percent, place, series, shortPath, unitName } from "#report/common/format.js";

/** A paragraph, and below it how each published table was read. */
export function termsOf(own, report) {
  const [years, discountRate] = own.discounting;
  const span = years.length > 1 ? `${years[0]} to ${years.at(-1)}` : years[0];
  const sentences = [
    `Amounts are present values in ${unitName(own.unit)} for ${span}, discounted at ${percent(discountRate)}.`,
    inflation(own.inflation),
    ...own.coverage.length > 0 ? own.coverage : ["The rates are the dataset's own."],
  ];
  return [hint(sentences.join(" ")), ...readings(report.findings)];
}

function inflation(rate) {
  return rate ? `Inflation of ${percent(rate)} is taken out of the rates.` : "No inflation is taken out of the rates.";
}

function readings(findings) {
  const notes = findings.filter(finding => finding.code === "table-read");
  if (notes.length === 0) {
    return [];
  }
  const files = new Set(notes.map(note => shortPath(note.file)));
  const texts = notes.map(note => hint(`${place(note)}: ${note.message}`));
  return [folded(`How ${series([...files])} ${files.size > 1 ? "were" : "was"} read`, ...texts)];
}
