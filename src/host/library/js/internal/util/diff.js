// The shortest edit from one list to another, by Myers's algorithm ("An O(ND) Difference Algorithm and Its Variations").

const ONLY_ACTUAL = 1;
const IN_BOTH = 0;
const ONLY_EXPECTED = -1;

/** The search takes memory in proportion to the square of this. Lists that differ more are shown one after the other. */
const MOST_EDITS = 2000;

/**
 * The best paths with `edits` edits lie on the diagonals from `-edits` to `edits`, in steps of two. The one at `index` is
 * reached from that at `index` in the `previous` row by taking an expected item, or from `index - 1` by an actual one.
 */
const takesExpected = (previous, index) =>
  index === 0 || (index < previous.length && previous[index - 1] < previous[index]);

/** For each number of edits, how far into `actual` each diagonal gets. The last row reaches the end of both lists. */
function search(actual, expected, areSame) {
  const rows = [];
  for (let edits = 0; edits <= MOST_EDITS; edits++) {
    const previous = rows.at(-1) ?? [0];
    const row = new Int32Array(edits + 1);
    rows.push(row);
    for (let index = 0; index <= edits; index++) {
      const diagonal = 2 * index - edits;
      let x = takesExpected(previous, index) ? previous[index] : previous[index - 1] + 1;
      while (x < actual.length && x - diagonal < expected.length && areSame(actual[x], expected[x - diagonal])) x++;
      row[index] = x;
      if (x >= actual.length && x - diagonal >= expected.length) return rows;
    }
  }
  return undefined;
}

/** Pairs of a marker and an item. Of two items that are the same, `merge` chooses the one to show. */
function diff(actual, expected, areSame = Object.is, merge = (item) => item) {
  const rows = search(actual, expected, areSame);
  if (rows === undefined) {
    return [...actual.map((item) => [ONLY_ACTUAL, item]), ...expected.map((item) => [ONLY_EXPECTED, item])];
  }
  const steps = [];
  let x = actual.length;
  let y = expected.length;
  for (let edits = rows.length - 1; edits >= 0; edits--) {
    const previous = rows[edits - 1] ?? [0];
    const index = (x - y + edits) / 2;
    const isExpected = takesExpected(previous, index);
    const start = isExpected ? previous[index] : previous[index - 1] + 1;
    while (x > start) steps.push([IN_BOTH, merge(actual[--x], expected[--y])]);
    if (edits > 0) steps.push(isExpected ? [ONLY_EXPECTED, expected[--y]] : [ONLY_ACTUAL, actual[--x]]);
  }
  return steps.reverse();
}

module.exports = { IN_BOTH, ONLY_ACTUAL, diff };
