import assert from "node:assert";
import strict, { equal } from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";

const show = (error) => console.log(error.code, error.operator, error.generatedMessage, JSON.stringify(error.message));
const raise = (error) => () => {
  throw error;
};
const counting = (odd) => Array.from({ length: 20 }, (_, index) => (index === odd ? -1 : index));

const failures = [
  () => assert(1 === Number("(2")),
  () => assert.ok(0, "%s of mine", "text"),
  () => assert.equal(1, 2),
  () => assert.notEqual(1, "1"),
  () => equal(1, "1"),
  () => strict.deepEqual([1], ["1"]),
  () => assert.strictEqual(0, -0),
  () => assert.strictEqual("a long text, a", "a long text, b"),
  () => assert.strictEqual({}, {}),
  () => assert.strictEqual({ a: 1 }, { a: 2 }),
  () => assert.strictEqual(1, 2, "mine"),
  () => assert.strictEqual(1, 2, new RangeError("mine")),
  () => assert.strictEqual(1),
  () => assert.notStrictEqual("abcdefgh", "abcdefgh"),
  () => assert.deepEqual({ a: 1 }, { a: 2 }),
  () => assert.notDeepEqual([1], ["1"]),
  () => assert.deepStrictEqual({ a: 1, b: [1, 2] }, { a: 1, b: [1, 3], c: 1 }),
  () => assert.deepStrictEqual([1, 2, 3], [1, 2]),
  () => assert.deepStrictEqual(counting(15), counting()),
  () => assert.notDeepStrictEqual({ a: 1 }, { a: 1 }),
  () => assert.partialDeepStrictEqual({ a: 1, b: 2 }, { a: 2 }),
  () => assert.fail(),
  () => assert.ifError(new Error("a")),
  () => assert.match("a", /b/),
  () => assert.doesNotMatch("a", /a/),
  () => assert.throws(() => {}, TypeError, "mine"),
  () => assert.throws(raise(new Error("a")), TypeError),
  () => assert.throws(raise(new Error("a")), /b/),
  () => assert.throws(raise(new Error("a")), { name: /Err/, message: "b" }),
  () => assert.throws(raise(new Error("a")), () => 1),
  () => assert.doesNotThrow(raise(new Error("a"))),
  () => assert.doesNotThrow(raise(new Error("a")), TypeError),
  () => assert.rejects(Promise.resolve()),
  () => assert.rejects(() => 1),
  () => assert.doesNotReject(Promise.reject(new Error("a"))),
];
for (const failure of failures) await Promise.try(failure).then(() => console.log("passed"), show);
await assert.rejects(Promise.reject(new TypeError("a")), new TypeError("a"));

const cycle = (depth) => {
  const first = {};
  first.next = depth === 1 ? first : { next: first };
  return first;
};
const symbol = Symbol();
const pairs = [
  [NaN, NaN],
  [0, -0],
  [null, undefined],
  [
    [, 1],
    [undefined, 1],
  ],
  [
    [1, 2, 3],
    [1, 3],
  ],
  [Object.assign([], { a: 1 }), []],
  [
    { a: 1, b: 2 },
    { b: 2, a: "1" },
  ],
  [{ a: { b: 1, c: 2 } }, { a: { b: 1 } }],
  [{ [symbol]: 1 }, { [symbol]: 2 }],
  [new (class Point {})(), {}],
  [new Date(1), new Date(2)],
  [/a/g, /a/g],
  [Object(1), Object(2)],
  [new Error("a", { cause: 1 }), new Error("a", { cause: 2 })],
  [new Set([{ a: 1 }, { a: 2 }, 3]), new Set([3, { a: 2 }, { a: 1 }])],
  [new Set([1, 2]), new Set(["1", 2])],
  [
    new Map([
      [{}, 1],
      [{}, 2],
    ]),
    new Map([
      [{}, 2],
      [{}, 1],
    ]),
  ],
  [
    new Map([
      [1, 1],
      [2, 2],
    ]),
    new Map([[2, 2]]),
  ],
  [Uint8Array.of(1), Int8Array.of(1)],
  [Float64Array.of(0), Float64Array.of(-0)],
  [new ArrayBuffer(1), new ArrayBuffer(1)],
  [new WeakMap(), new WeakMap()],
  [new URL("a:b"), new URL("a:c")],
  [cycle(1), cycle(1)],
  [new Proxy([1], {}), [1]],
];
const holds = (check) => (pair) =>
  Promise.try(check, ...pair).then(
    () => 1,
    () => 0,
  );
for (const check of [assert.deepEqual, assert.deepStrictEqual, assert.partialDeepStrictEqual]) {
  console.log(check.name, (await Promise.all(pairs.map(holds(check)))).join(""));
}
console.log(pairs.map((pair) => Number(isDeepStrictEqual(...pair))).join(""));
