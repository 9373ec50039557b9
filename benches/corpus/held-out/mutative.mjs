// Edits an immutable board of tasks with Mutative, and keeps a replica up to date with the patches.
import "../support/production.mjs";
import { apply, create } from "mutative";
import { check, fold } from "../support/checksum.mjs";
import { integer, pick, times } from "../support/random.mjs";
import { title, word } from "../support/text.mjs";

const EDITS = 31000;
const TASKS = 60;
const COLUMNS = ["backlog", "doing", "review", "done"];

function task(id) {
  return { id, title: title(4), votes: 0, labels: [word()], steps: times(4, () => ({ text: title(3), done: false })) };
}

function move({ columns }) {
  const id = columns[pick(COLUMNS)].pop();
  if (id !== undefined) columns[pick(COLUMNS)].push(id);
}

function tick({ tasks }) {
  const step = tasks[integer(0, TASKS - 1)].steps.find(({ done }) => done === false);
  if (step) step.done = true;
}

function relabel({ tasks }) {
  const chosen = tasks[integer(0, TASKS - 1)];
  chosen.labels = [...chosen.labels.slice(-2), word()];
  chosen.votes++;
}

function replace({ tasks }) {
  const id = integer(0, TASKS - 1);
  tasks[id] = task(id);
}

let board = {
  tasks: times(TASKS, task),
  columns: { backlog: times(TASKS, (id) => id), doing: [], review: [], done: [] },
};
let replica = board;
for (let edit = 0; edit < EDITS; edit++) {
  const [next, patches] = create(board, pick([move, tick, relabel, replace]), { enablePatches: true });
  board = next;
  replica = apply(replica, patches);
}
fold([board, replica]);
check("4bab70b64230199d");
