// Fulfils orders in an asynchronous pipeline: p-map limits the orders in progress, and p-queue the warehouse calls.
import pMap, { pMapIterable } from "p-map";
import PQueue from "p-queue";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { order } from "../support/records.mjs";

const ROUNDS = 210;

class Warehouse {
  #queue = new PQueue({ concurrency: 4 });
  #reserved = new Map();

  reserve({ category, price, quantity }, priority) {
    const task = async () => {
      if (price > 19500) throw new RangeError(`Out of ${category}`);
      this.#reserved.set(category, (this.#reserved.get(category) ?? 0) + quantity);
      return price * quantity;
    };
    return this.#queue.add(task, { priority });
  }

  async close() {
    await this.#queue.onIdle();
    return [...this.#reserved];
  }
}

async function* open(orders) {
  for (const each of orders) {
    if (each.status !== "returned") yield each;
  }
}

async function fulfil(warehouse, { id, status, items }) {
  try {
    const costs = await pMap(items, (item) => warehouse.reserve(item, status === "paid" ? 1 : 0), { concurrency: 2 });
    return { id, total: costs.reduce((sum, cost) => sum + cost, 0) };
  } catch (error) {
    return { id, failure: error.message };
  }
}

const orders = times(500, order);
for (let round = 0; round < ROUNDS; round++) {
  const warehouse = new Warehouse();
  const receipts = pMapIterable(open(orders), (each) => fulfil(warehouse, each), { concurrency: 8 });
  fold(await Array.fromAsync(receipts));
  fold(await warehouse.close());
}
check("1371c327e6e94f7b");
