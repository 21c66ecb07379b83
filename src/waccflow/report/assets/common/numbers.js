// Sums and rankings. A row is `{ name, value }`, and a series is `{ name, values }`.

// A row is near zero if it is below this share of the largest one.
export const NEAR_ZERO = 0.005;

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

/** Adds lists of one length, position by position. */
export function sumByPosition(lists) {
  return lists[0].map((_, at) => sum(lists.map(values => values[at])));
}

/** The positions of the values, from that of the least to that of the greatest. */
export function ascendingOrder(values) {
  return [...values.keys()].sort((a, b) => values[a] - values[b]);
}

export function asRows(valuesByName) {
  return Object.entries(valuesByName).map(([name, value]) => ({ name, value }));
}

/** A row for each name of either side: `own` less `usual`. What a side lacks counts as 0. */
export function differences(own, usual) {
  return summedByName([...own, ...usual.map(({ name, value }) => ({ name, value: -value }))]);
}

/** One row for each name, with the sum of its values. */
export function summedByName(rows) {
  const sums = new Map();
  for (const { name, value } of rows) {
    sums.set(name, (sums.get(name) ?? 0) + value);
  }
  return [...sums].map(([name, value]) => ({ name, value }));
}

/**
 * The largest rows by size, so that 82 technologies stay legible. The rest, and rows whose bars would be too short to
 * see, are summed into one. Rows up to `negligible` are the noise of rounding, and are left out.
 */
export function largestRows(rows, count, negligible = 0) {
  const ranked = rows.filter(row => Math.abs(row.value) > negligible);
  ranked.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const visible = ranked.filter(row => Math.abs(row.value) >= NEAR_ZERO * Math.abs(ranked[0].value));
  const merge = rest => ({ value: sum(rest.map(row => row.value)) });
  return withRestMerged(ranked, Math.min(count, visible.length), merge);
}

/** The same for series, by the sum of their values' sizes. */
export function largestSeries(allSeries, count) {
  const size = series => sum(series.values.map(Math.abs));
  const ranked = allSeries.filter(series => size(series) > 0);
  ranked.sort((a, b) => size(b) - size(a));
  return withRestMerged(ranked, count, rest => ({ values: sumByPosition(rest.map(series => series.values)) }));
}

/** The first `count` of the ranked items, and one more that `merge(rest)` gives its values. */
export function withRestMerged(ranked, count, merge) {
  // "1 others" would take the room of the name that it hides.
  if (ranked.length <= count + 1) {
    return ranked;
  }
  const rest = ranked.slice(count);
  const others = { name: `${rest.length} others`, isRest: true, ...merge(rest) };
  return [...ranked.slice(0, count), others];
}
