// Every option of `util.inspect` and `console.dir`, each on values of every kind.
import { format, inspect } from "node:util";

class Base {
  get area() { return 6; }
  method() {}
}
Base.prototype.shared = { by: "all" };
class Derived extends Base { own = 1; }
const cycle = { name: "cycle" };
cycle.self = cycle;
const revoked = Proxy.revocable({}, {});
revoked.revoke();
const kept = { kept: 1 };

const values = [
  [], [3, , 1], Object.assign([3, 1], { z: 1, a: 2 }), Array.from({ length: 30 }, (_, index) => index * 999),
  { b: 1, a: { d: [1, { f: 2 }], c: 3 }, [Symbol("s")]: 4 }, cycle, new Derived(), Object.create(null),
  { wide: [1, { b: "x".repeat(50), c: "y".repeat(50) }], lines: "line\n".repeat(18) },
  new Map([[{ k: 2 }, { v: [] }], ["a", 1]]), new Set([3, 1]), new Map([[1, { a: 2 }]]).entries(), new Set([1]).values(),
  new WeakSet([kept]), new WeakMap([[kept, 1]]), Promise.resolve({ b: 1, a: 2 }),
  function named(a) {}, Object.assign(() => 1, { p: "z".repeat(80) }), class Empty {}, Math.max,
  new Uint8Array(2), new Float64Array(0), new ArrayBuffer(1), new String("abcdef"), new Number(12345), new Date(0),
  new DataView(new ArrayBuffer(1)), Object.assign(new Date(0), { a: 1 }),
  [1234567.1234567, -123456, 1e21, 1.5e-7, 123456789n, -0, NaN, -Infinity, 0.00012345], "abcdef",
  Object.defineProperty({}, "a b", { value: 1 }), Object.defineProperty({}, Symbol.toStringTag, { value: "Tag" }),
  { get a() { return 1; }, get b() { return { x: 1 }; }, set b(_) {}, set c(_) {}, get d() { throw 1; } },
  new Proxy({ a: {} }, { has: null }), { inside: new Proxy(new Proxy([1], {}), {}) }, revoked.proxy,
  { [inspect.custom]: () => "custom" },
];
const choices = [
  { sorted: true }, { sorted: (a, b) => (a < b ? 1 : -1) }, { compact: true }, { compact: false }, { compact: 1 },
  { compact: 5, depth: null }, { showHidden: true }, { showHidden: true, getters: true, colors: true },
  { showHidden: true, depth: 0 }, { maxStringLength: 2 }, { getters: "get" }, { getters: "set" },
  { numericSeparator: true }, { customInspect: false }, { showProxy: true }, { showProxy: true, depth: 0 },
];
for (const options of choices) {
  console.log("With", options);
  for (const value of values) console.log(inspect(value, options));
}
for (const value of values) console.log(format("%o", value));

const deep = { a: { b: [1] } };
console.log(inspect(deep, true), inspect(deep, false, 0), inspect(deep, false, null, true), inspect(deep, { depth: 1 }, 0));
console.log(inspect(/a/g, true));
console.log(inspect("x".repeat(10_001), { maxStringLength: null }).length);
console.log(inspect(new Error("hidden"), true).split("\n").slice(-3));
console.log(inspect(new URLSearchParams("b=long"), { colors: true, maxStringLength: 1 }));
try {
  inspect({ a: 1, b: 2 }, { sorted() { throw "from the comparison"; } });
} catch (error) {
  console.log(error);
}

console.dir({ b: 1, a: [1000] }, { sorted: true, compact: false, numericSeparator: true });
console.dir({ [inspect.custom]: () => "custom" });
console.dir({ [inspect.custom]: () => "custom" }, { customInspect: true });
console.dir(new URL("a:b"));

// A custom method is given the options, and may pass them on.
const box = {
  [inspect.custom](depth, options, inspect) {
    console.log(depth, { ...options, stylize: null });
    return `${options.stylize("Box", "special")}<${inspect({ b: 1000, a: 2 }, options)}>`;
  },
};
console.log(inspect([box]), inspect(box, { colors: true, sorted: true, numericSeparator: true, getters: "get" }));
