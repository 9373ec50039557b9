// Bindings, cycles, namespaces and `import()`, through the command's loader.

import { count, increment } from "./modules/counter.mjs";
import { early, readLate } from "./modules/cycle.mjs";
import data from "./modules/data.json" with { type: "json" };
import * as index from "./modules/index.mjs";

export function hoisted() {
  return "hoisted";
}
export const late = "late";

test("a site that met the dead zone works once the binding has a value", () => {
  assert.equal(early, "hoisted");
  assert.equal(readLate(), "late");
});

test("imported bindings are live and read-only", () => {
  for (let expected = 0; expected < 5; expected++, increment()) {
    assert.deepEqual([count, index.count, index.counter.count, eval("count")], Array(4).fill(expected));
  }
  assert.throws(TypeError, () => (count = 1));
  assert.throws(TypeError, () => (index.count = 1));
});

test("a namespace has sorted keys, and may hold itself", () => {
  assert.deepEqual(Object.keys(index), ["10", "9", "count", "counter", "increment", "itself"]);
  assert.equal(index.itself, index);
});

test("every spelling of a path gives one module, and code from a string imports as its maker does", async () => {
  const { dirname, filename, url } = import.meta;
  assert(url.startsWith("file:///") && filename === `${dirname}/modules.mjs`);
  assert.equal(await import(`${dirname}/modules/../modules/index.mjs`), index);
  assert.equal(await eval("import('./modules/index.mjs')"), index);
  assert.equal(await (0, eval)("import('./modules/index.mjs')"), index);
  assert.equal(await Function("return import('./modules/index.mjs')")(), index);
});

test("JSON is imported only with its attribute", async () => {
  assert.deepEqual(data, { list: [1, 2] });
  assert.equal((await import("./modules/data.json", { with: { type: "json" } })).default, data);
  await assert.rejects(SyntaxError, import("./modules/data.json"));
  await assert.rejects(TypeError, import("./modules/data.json", { with: { type: "css" } }));
  await assert.rejects(TypeError, import("./modules/data.json", { with: { kind: "json" } }));
});

test("a module that cannot be found rejects the import", async () => {
  await assert.rejects(Error, import("./modules/missing.mjs"));
  await assert.rejects(Error, import("bare"));
});

test("a module that throws gives every importer the same error", async () => {
  const failure = () => assert.rejects(RangeError, import("./modules/fails-late.mjs"));
  const [first, second] = await Promise.all([failure(), failure()]);
  assert(first === second && first === (await failure()), "a module fails once");
});
