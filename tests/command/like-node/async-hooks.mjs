// A store follows the work that was started inside it, and no other.
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import fs from "node:fs";

const storage = new AsyncLocalStorage();
const other = new AsyncLocalStorage({ defaultValue: "default", name: "other" });
const through = (start) => new Promise((resolve) => start(() => resolve(storage.getStore())));

async function visit() {
  const seen = [];
  for (const awaited of [1, Promise.resolve(), { then: (resolve) => resolve(seen.push(storage.getStore())) }]) {
    await awaited;
    seen.push(storage.getStore());
  }
  const starts = [setTimeout, setImmediate, process.nextTick, queueMicrotask, (go) => fs.stat(".", go)];
  for (const start of starts) seen.push(await through(start));
  for await (const item of (async function* () { yield storage.getStore(); })()) seen.push(item);
  return seen.join();
}

console.log(await Promise.all([storage.run("a", visit), storage.run("b", visit), visit()]), storage.getStore());

const { promise, resolve } = Promise.withResolvers();
const subscribed = storage.run("subscriber", () => promise.then(() => storage.getStore()));
storage.run("resolver", resolve);
console.log(await subscribed);

const read = () => [storage.getStore(), other.getStore()];
console.log(storage.run(1, () => [read(), other.run(2, read), storage.exit(read)]), other.name);
const [bound, snapshot, resource] = storage.run(3, () => [AsyncResource.bind(read), AsyncLocalStorage.snapshot(), new AsyncResource("R")]);
console.log(bound(), snapshot(read), resource.runInAsyncScope(read), resource.asyncId() > 0);
try { storage.run(4, () => null.x); } catch { console.log(read()); }

const entered = Promise.resolve().then(() => (storage.enterWith(5), through(setImmediate)));
const next = Promise.resolve().then(read);
console.log(await entered, await next, read());
