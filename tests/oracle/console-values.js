// How values print.
class Point { x = 1; y = 2; }
class Child extends Point {}
class Stack extends Array {}
console.log(1, -0, 1n, "text", Symbol("s"), null, undefined, true, [], {}, [[]], ["it's", 'a"b\'c', "\n\t\x01\ud800"]);
console.log({ a: { b: { c: { d: 1 } } }, list: [[[[1]]]], "a-b": 1, 2: 3, [Symbol("k")]: 4, $: 5 });
console.log(new Point(), Point, Child, class {}, () => {}, function* g() {}, async function a() {}, Math.max);
console.log(Object.assign(function f() {}, { a: 1 }), Object.create(null), Object.create({}), Stack.of(1, 2));
console.log({ get a() { throw 1; }, set b(_) {}, get c() {}, set c(_) {} }, Math, JSON);
console.log(new Map([[{ a: 1 }, [2]], ["k", new Map()]]), new Set([1, "2"]), new WeakMap(), new WeakSet());
console.log(new Map([[1, 2]]).keys(), new Map([[1, 2]]).entries(), new Set([1]).values(), new WeakRef(Point));
console.log(new Uint8Array(3), new Float64Array([0.5, -0]), new BigInt64Array(0), new ArrayBuffer(2));
console.log(new DataView(new ArrayBuffer(1)));
console.log(new Date(0), new Date(NaN), /a\/b/gi, new Number(-0), new String("ab"), Object(1n), Object(Symbol("s")));
console.log([1, , , 4, , ], new Array(5), Object.assign([1], { extra: true }), (function () { return arguments; })(1));
console.log(Promise.resolve(1), new Promise(() => {}), (function* () {})(), [].values(), new Proxy({ a: 1 }, {}));
console.log(Array.from({ length: 130 }, (_, i) => i * i), new Uint8Array(101));
console.log("the quick brown fox jumps over the lazy dog and 高原 again and again".split(" "));
console.log(Array.from({ length: 8 }, (_, id) => ({ id, name: "name " + id, tags: [id] })));
console.log({ long: "a line that is long enough to be broken\nwhere it has a newline, which this one has\nend" });
for (let length = 58; length < 66; length++) console.log({ key: "x".repeat(length) }, ["x".repeat(length + 6)]);

const cycle = { name: "cycle", list: [] };
cycle.list.push(cycle, cycle.list);
console.log(cycle);
console.log({ inner: { [Symbol.for("nodejs.util.inspect.custom")]: () => "one\ntwo" } });
console.dir({ a: { b: { c: { d: { e: 1 } } } } }, { depth: null });
console.dir([1, "a", null, undefined, () => {}, new Date(0)], { colors: true });

Error.stackTraceLimit = 0;
class ParseError extends Error {}
console.log(new RangeError("far"), { inner: new Error("deep") }, new ParseError("bad"));
console.log(Object.assign(new Error("outer", { cause: new TypeError("inner") }), { code: 7 }));
console.log(new AggregateError([new Error("one")], "all"));
