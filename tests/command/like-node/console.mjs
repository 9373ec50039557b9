// The arguments of `console`, and of `util.format`.
import { format } from "node:util";

function check(work) {
  try {
    work();
  } catch (error) {
    console.log("throws", error.name);
  }
}

const cycle = {};
cycle.self = cycle;
const values = [-0, 1.5, "0x1f", "", 5n, null, undefined, Symbol("s"), [1, [2, [3]]], { a: { b: 1 } }, new Date(0),
  { [Symbol.toPrimitive]: () => 7 }, new (class { toString() { return "own"; } })(), Object.create(null), cycle];
for (const specifier of "sdifjc") for (const value of values) check(() => console.log(format(`%${specifier}|`, value)));
console.log(format("%%", 1), format("%%"), format("%s %s", 1), format("%x", 1), format(1, "%s", 2));

console.table([{ a: 1, b: 2 }, 5], ["b", "c"]);
console.table([1], ["a"]);
console.table([], ["a"]);
check(() => console.table([{ a: 1 }], "a"));
console.table("text", undefined);
console.dir({ a: { b: { c: 1 } } }, { depth: 0 });
console.count(1);
console.count("1");
console.countReset("1");
console.count(1);
console.count(null);
console.group("%s", "heading", 1);
console.log("a\nb");
console.groupEnd();
