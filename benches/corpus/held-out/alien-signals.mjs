// Recalculates a spreadsheet whose cells are signals and computed values, as batches of its inputs change.
import { computed, effect, endBatch, signal, startBatch } from "alien-signals";
import { check, fold } from "../support/checksum.mjs";
import { integer, pick, times } from "../support/random.mjs";

const EDITS = 3100;
const COLUMNS = 60;
const ROWS = 12;

const FORMULAS = [
  (cells) => cells.reduce((sum, cell) => sum + cell(), 0) % 1000,
  (cells) => Math.max(...cells.map((cell) => cell())),
  ([condition, yes, no]) => (condition() % 2 === 0 ? yes() : no()),
  ([first, second]) => Math.abs(first() - second()),
];

function formulaOver(row) {
  const formula = pick(FORMULAS);
  const cells = times(3, () => pick(row));
  return computed(() => formula(cells));
}

const inputs = times(COLUMNS, () => signal(integer(0, 999)));
const sheet = [inputs];
while (sheet.length < ROWS) {
  const above = sheet.at(-1);
  sheet.push(times(COLUMNS, () => formulaOver(above)));
}

const display = [];
for (const [column, cell] of sheet.at(-1).entries()) {
  effect(() => {
    display[column] = cell();
  });
}

for (let edit = 0; edit < EDITS; edit++) {
  startBatch();
  for (const input of times(3, () => pick(inputs))) input(integer(0, 999));
  endBatch();
  fold(display);
}
check("be703232f44e71c3");
