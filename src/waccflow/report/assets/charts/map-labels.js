// On which side of its marker each label of a map hides least. All lengths are in pixels, and y runs upward.

import { widestText } from "#report/charts/axes.js";
import { sum } from "#report/common/numbers.js";

// Plotly's names of the sides, with their directions. Of two sides that are equally free, the first is taken.
const SIDES = [
  ["top center", 0, 1],
  ["bottom center", 0, -1],
  ["middle right", 1, 0],
  ["middle left", -1, 0],
  ["top right", 1, 1],
  ["top left", -1, 1],
  ["bottom right", 1, -1],
  ["bottom left", -1, -1],
];
// A label that was placed early may do better once the later ones are known.
const ROUNDS = 3;

/** A side for each of the `labels`, `{ text, x, y }`, on a map of `{ width, height, markerSize, fontSize }`. */
export function labelSides(labels, map) {
  const markers = labels.map(({ x, y }) => box(x, y, map.markerSize, map.markerSize));
  const placed = [];
  for (let round = 0; round < ROUNDS; round += 1) {
    for (const [at, label] of labels.entries()) {
      const others = [...markers, ...placed].filter(other => other !== markers[at] && other !== placed[at]);
      placed[at] = freestBox(label, others, map);
    }
  }
  return placed.map(own => own.side);
}

function freestBox({ text, x, y }, others, map) {
  const width = widestText([text], map.fontSize);
  const height = map.fontSize + 2;
  const whole = box(map.width / 2, map.height / 2, map.width, map.height);
  const boxes = SIDES.map(([side, right, up]) => {
    const own = box(x + right * (width + map.markerSize) / 2, y + up * (height + map.markerSize) / 2, width, height);
    const offTheMap = width * height - overlap(own, whole);
    return { ...own, side, hidden: Math.round(offTheMap + sum(others.map(other => overlap(own, other)))) };
  });
  return boxes.reduce((best, own) => (own.hidden < best.hidden ? own : best));
}

function box(x, y, width, height) {
  return { left: x - width / 2, right: x + width / 2, bottom: y - height / 2, top: y + height / 2 };
}

function overlap(a, b) {
  const width = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const height = Math.min(a.top, b.top) - Math.max(a.bottom, b.bottom);
  return Math.max(0, width) * Math.max(0, height);
}
