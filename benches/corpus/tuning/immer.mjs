// Runs actions through an Immer reducer over a shop's orders, and undoes some of them with patches.
import "../support/production.mjs";
import { applyPatches, enablePatches, produceWithPatches } from "immer";
import { check, fold } from "../support/checksum.mjs";
import { chance, integer, pick, times } from "../support/random.mjs";
import { item, order, STATUSES } from "../support/records.mjs";

const ACTIONS = 21000;
const ORDERS = 100;

enablePatches();

const items = times(100, item);
const reduce = produceWithPatches((draft, { type, id }) => {
  const target = draft.orders[id];
  switch (type) {
    case "status":
      target.status = pick(STATUSES);
      break;
    case "add":
      target.items.push({ ...pick(items) });
      break;
    case "remove":
      target.items.splice(0, 1);
      break;
    case "reprice":
      for (const line of target.items) line.price += 10;
      break;
  }
  draft.view.selected = id;
  draft.view.counts[type] = (draft.view.counts[type] ?? 0) + 1;
});

let state = { orders: times(ORDERS, order), view: { selected: null, counts: {} } };
for (let step = 0; step < ACTIONS; step++) {
  const action = { type: pick(["status", "add", "remove", "reprice"]), id: integer(0, ORDERS - 1) };
  const [next, , inverse] = reduce(state, action);
  state = chance(0.2) ? applyPatches(next, inverse) : next;
}
fold(state);
check("9e69d0a453e2db90");
