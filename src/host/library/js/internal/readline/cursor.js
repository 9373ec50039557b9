// The escape sequences that move a terminal's cursor and erase its text (ECMA-48).

/** A position counts from zero. Without a `row`, the cursor stays in its own. */
const goTo = (column, row) => (typeof row === "number" ? `\x1b[${row + 1};${column + 1}H` : `\x1b[${column + 1}G`);

function move(columns, rows) {
  const along = (distance, forward, back) =>
    distance ? `\x1b[${Math.abs(distance)}${distance > 0 ? forward : back}` : "";
  return along(columns, "C", "D") + along(rows, "B", "A");
}

/** It erases to the left for a negative `direction`, to the right for a positive one, and otherwise both ways. */
function eraseLine(direction) {
  if (direction < 0) return "\x1b[1K";
  return direction > 0 ? "\x1b[0K" : "\x1b[2K";
}

const ERASE_BELOW = "\x1b[0J";

module.exports = { ERASE_BELOW, eraseLine, goTo, move };
