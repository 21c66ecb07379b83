// Countries by their names, where the dataset calls its nodes by codes such as EL.

import { data } from "#report/data.js";

const KINDS_OF_PLACE = new Set(["country", "location", "node"]);

/** "Greece" for EL, and "Germany–Greece" for the edge between DE and EL. Any other name stays as it is. */
export function placeName(location) {
  return data.placeNames[location] ?? location;
}

/** A chart's labels for names of one `kind`, such as "country" or "technology". */
export function labelsOf(kind, names) {
  return KINDS_OF_PLACE.has(kind) ? names.map(placeName) : names;
}

/**
 * A table whose first column has places gets a last column with their names. The first keeps the dataset's codes,
 * so that the table can be joined with the result tables.
 */
export function withPlaceNames([header, ...rows]) {
  const isNamed = KINDS_OF_PLACE.has(header[0]) && rows.some(([location]) => placeName(location) !== location);
  if (!isNamed) {
    return [header, ...rows];
  }
  return [[...header, "name"], ...rows.map(row => [...row, placeName(row[0])])];
}
