// Programs that between them run every handler. To reach a new handler, add a call like this to its section:
//
//     programs("squaring", asValue("«a|o.a» ** 2"), () => [[3], [0.5]]);
//
// After the title comes a pattern for function bodies: `«x|y»` stands for each choice in turn, and `\\|` for a real bar.
// Each further argument is a history: a function that gives the lists `[a, b, c]` to call a fresh copy of a body with.
// How a body spells an argument picks the operand's kind: `a` is Reg, `o.a` is Acc, `A` is Ctx and `ga` is a global; `7`
// is Imm and `0.5` is Const. `asValue` makes the ToReg and ToAcc forms, and `asCondition` adds the branches. The locals
// `r`, `s` and `n = 0` are free to use. No result is written down: every way of running a body must give the same one.
// Check with `cargo test --lib handler`. It names each handler that never ran, or the line here whose results differ.

const LONG = "a string that is long enough for a rope";

// Operators: vm_def/arithmetic.rs and vm_def/compare.rs.
const ints = () => [[6, 3, 2], [-7, 2, 1]];
const doubles = () => [[1.5, 2.25, 0.5]];
const mixed = () => [[1.5, 2.25, 0.5], [2 ** 31 - 1, -(2 ** 31), 7], [0, -1, 0], [NaN, true, 1]];
const strings = () => [[LONG, LONG, LONG], ["a", "b", "c"]];
const objects = () => [[Math, JSON], [Math, Math], [null, undefined], [1n, 1n]];
programs(
  "arithmetic",
  asValue("«a|o.a|A|7|2.5|'constant'» «+|-|*|/|%» «b|o.b|B|3|0.5|'constant'»"),
  ints,
  doubles,
  mixed,
  strings,
);
programs(
  "appending to a long rope",
  asValue(`«a|o.a|A» + «b|o.b|B|'constant'»`),
  () => [[Array(300).fill("x").reduce((text, piece) => text + piece), "b"]],
);
programs(
  "adding a string and a number",
  asValue("«a|o.a|A|7|'constant'» + «b|o.b|B|3|'constant'»"),
  () => [["a", 1]],
  () => [[1, "b"]],
);
programs("bitwise operators and powers", asValue("«a|o.a|7» «&|\\||^|<<|>>|>>>|**» «b|o.b|3»"), ints, mixed);
programs("unary operators", asValue("«-|~|+|!|!!|typeof »«a|o.a»"), ints, mixed, strings);
programs("increments as values", asValue("«a++|a--|++a|--a|o.a++|o.a--|++o.a|--o.a|A++|--A»"), ints, mixed, strings);
programs("increments as statements", "«o.a|a»«++|--»; return o.a", ints);
programs("relations", asCondition("«a|o.a» «<|<=|>|>=» «b|o.b|B|3|0.5»"), ints, mixed);
programs("equality", asCondition("«a|o.a» «==|===» «b|o.b|3|'b'»"), ints, objects, strings);
programs(
  "truthiness, null and undefined",
  asCondition("«a|o.a» «|=== undefined|=== null|== null»"),
  mixed,
  objects,
  strings,
);
programs(
  "typeof tests",
  asCondition("typeof «a|o.a» === '«undefined|object|boolean|number|string|symbol|bigint|function»'"),
  mixed,
  objects,
);
programs("instanceof", asCondition("«a|o.a» instanceof «b|o.b|gb»"), () => [[[], Array], [1, Array], [[], Map]]);
programs("in", asCondition("«b|'x'» in «a|o.a»"), () => [[{ x: 1 }, "x"]]);
programs("nullish operators", asValue("«a|o.a» «?? b|?.x»"), objects);

// Properties: vm_def/property.rs. Each of the `holders` takes a site to another state.
// An object with `count` properties.
const wide = (count) => Object.fromEntries(Array.from({ length: count }, (_, index) => ["k" + index, index]));
// A history of `count` objects, each with another shape.
const shapes = (count, extra) => () => Array.from({ length: count }, (_, index) => [{ ...wide(index), ...extra }, 1, 2]);
const accessors = () => [[Object.defineProperty({}, "length", { get: () => 4, set(length) { this.was = length; } }), 1]];
const holders = [
  () => [[{ length: 1 }, 2]],
  () => [[{ ...wide(6), length: 1 }, 2]],
  () => [[Object.create({ length: 1 }), 2]],
  () => Array.from({ length: 3 }, () => [{}, 2]),
  shapes(3, { length: 1 }),
  shapes(9, { length: 1 }),
  accessors,
  () => [[[1, 2], 1]],
  () => [[new Uint8Array(2), 1]],
  () => [["text", 1], [undefined, 1]],
];
programs("reading a property", asValue(`«a|o.a|A».length`), ...holders);
programs(
  "reading a getter of many shapes, and a global through its object",
  asValue(`«a|o.a|A».ga`),
  () => Array.from({ length: 12 }, (_, index) => [{ ...wide(index), get ga() { return 1; } }]),
  () => [[globalThis]],
);
programs("reading a string's method", asValue(`«a|o.a|A».charAt`), strings);
programs("writing a property", "«a|o.a».length = «b|o.b|1|0.5»", ...holders);

// Elements: vm_def/element.rs. The arguments are a container, a key and a value.
const typedArrays = [
  Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array,
];
const denseArrays = () => [[[5, 6], 1, 7], [[5, , 6], 1, 7], [[], 0, 7]];
const containers = [
  denseArrays,
  ...typedArrays.map((Type) => () => [[Type.of(5, -6), 1, 300], [Type.of(5), 0, 2.5], [Type.of(), 1, 1]]),
  () => [["text", 1, 7]],
  () => [[{ key: 5 }, "key", 7]],
  () => [[{ 1: 5 }, 1, 7], [[5, 6], 1, 7], [Int8Array.of(5, 6), 1, 7], [{ key: 5 }, "key", 7]],
];
programs("reading an element", asValue(`«a|o.a|A»[«b|o.b|1»]`), ...containers);
programs("writing an element", "«a|A»[«b|o.b|1»] = «c|o.c|0.5»", ...containers);
programs(
  "updating, deleting and destructuring by key",
  "«a|A»[«b|o.b»] += 1; «delete a[b]|delete a.key»; ({ [«b|o.b»]: r } = a); return r",
  denseArrays,
);

// Calls: vm_def/call.rs. `ARGUMENTS` has each number of arguments that a handler copies, and lists that are placed.
const ARGUMENTS = "«|b|b, c|b, c, b|b, c, b, c|o.b|o.b, o.c|b, c, b, c, b»";
const usesArguments = function (x) { return [x, arguments.length]; };
const closures = () => [[usesArguments, 1, 2], [(x, y, z, w, v, u) => u, 1, 2]];
const oneCallee = () => [[() => 1, 1, 2]];
const natives = [String, Math.floor, Math.abs, Math.sqrt, Math.min, Math.max, Math.imul];
const callees = [
  oneCallee,
  closures,
  () => [[usesArguments.bind(null), 1, 2]],
  ...natives.map((native) => () => [[native, -2.5, 2], [native, 4, 3]]),
];
programs("calls", `r = «a|o.a|(0, o.a)|A»(${ARGUMENTS}); return r`, ...callees);
programs(
  "calls whose arguments are computed in place",
  `r = «(s = o.b, a)|(s = a)»(${ARGUMENTS}); r = o.a(«b, s = c|s = b|s = 1, b, c|s = 1, b, c, c»); return r`,
  ...callees,
);
programs("calls of a callee that has just been assigned", `s = o.b; r = «a|(s = a)»(«s|s, s|»); return r`, ...callees);
const counting = function* () { for (let sent = 0; ; sent++) yield sent; };
programs("optional calls of `call`", `r = a.call?.(${ARGUMENTS}); return r`, closures, () => [[String, 1, 2]]);
programs("optional calls of a method", `r = o.a?.(${ARGUMENTS}); return r`, ...callees);
programs(
  "optional calls of built-in methods",
  "r = a.«next|push|pop|charAt|charCodeAt»?.(«|b»); return r",
  () => [[counting(), 1]],
  () => [[[], 1]],
  () => [["text", 1]],
);
programs("Function.prototype.call", `r = a.call(${ARGUMENTS}); return r`, closures, () => [[String, 1, 2]]);
programs("Function.prototype.apply", "r = a.apply(«b, c|o.b, o.c|b, s = c»); return r", () => [[usesArguments, null, [1, 2]]]);
programs("a generator's next", "r = a.next(«|b|o.b»); return r", () => [[counting(), 1]]);
programs("a string's characters", "r = a.«charAt|charCodeAt»(«b|o.b»); return r", () => [["text", 1], ["text", 9]]);
programs("push and pop", "r = «a|o.a|[]».«push(«b|o.b»)|pop()»; return r", () => [[[1, , 2], 1], [[], {}]]);
function Point(x) { this.x = x; }
const constructors = (...types) => () => types.flatMap((Type) => Array(4).fill([Type, 1, 2]));
programs(
  "new",
  `r = new «a|o.a»(${ARGUMENTS}); return r`,
  constructors(class { x = 1; }),
  constructors(Point, class extends Point {}),
  constructors(Array, Math.abs),
);
programs(
  "super calls",
  `globalThis.Derived = a === ga.last ? Derived : class extends (ga.last = a) { constructor(b, c, o) { var s; super(«${ARGUMENTS}|s = b|s = b, c|s = b, c, c|s = b, c, c, c|void 0, s = b»); } };
    for (; n < 12; n++) r = new Derived(b, c, o); return r`,
  () => [[class { x = 1; }, 1, 2]],
  () => [[class extends Point {}, 1, 2]],
);
programs(
  "super calls in branches and loops",
  "return new (class extends a { constructor(n) { «if (n) super(); else super()|for (; n--; ) super()»; } })(b)",
  () => [[Point, 1], [Point, 2]],
);
programs(
  "super from an arrow function",
  `s = class extends a { constructor() { (() => super())(); } m() { return (() => super.x)(); } };
    for (; n < 12; n++) r = new s().m(); return r`,
  () => [[class { x = 1; }]],
  () => [[class extends Point {}]],
);
programs(
  "spread arguments",
  "return [a(...b), o.a(...b), new a(...b), new (class extends a {})(...b)]",
  () => [[Point, [1, 2]]],
);
programs("returns from a constructor", "return new (function () { return «a|o.a|1|0.5|»; })()", ints);
programs("returns of a local from a constructor", "function F(p) { return p; } return [new F(a), new F(a)]", ints);
programs("returns", "return «a|o.a|1|0.5|»", ints);
programs("this, new.target and arguments", "return [this === globalThis, new.target, arguments[0], arguments]", ints);
programs(
  "rest parameters, and a method's this",
  "return [(function (...rest) { return [rest, arguments]; })(a, b), ((...rest) => rest)(a), { m() { return this.x; }, x: 1 }.m()]",
  ints,
);
programs(
  "coercing and binding this",
  "return [function () { return typeof this; }.call(«o|a»), function () { return this; }.bind(o)()]",
  ints,
);

// Variables and control: vm_def/variable.rs, vm_def/control.rs and vm_def/eval.rs.
programs("copies", "r = «a|o.a|A|1|0.5|undefined»; s = r; n = «b|o.b|B|1|0.5»; return [r, s, n]", ints);
programs("copies into the accumulator", "return «A|1|0.5|undefined|a» «|\\|\\| b»", ints);
programs("stores to captured and global variables", "«A|ga» = «a|o.a|1|0.5»; return [A, ga]", ints);
// What goes before and after a body to put it 0, 1, 2 and 3 contexts further in.
const NESTINGS = [
  ["", ""],
  ["let p; return (() => { p++;", "})()"],
  ["let p; return ((q) => (() => { p++, q++;", "})())()"],
  ["let p; return ((q) => ((t) => (() => { p++, q++, t++;", "})())())()"],
];
for (const [open, close] of NESTINGS) {
  programs("loading from a context", `${open} var r, n; ${asValue("A")} ${close}`, ints);
  programs("storing to a context", `${open} var r = o.a, n = 1; A = «r|o.a|1|0.5»; ${close}`, ints);
  programs(
    "loading from a dead zone",
    `function use() { var a = 1, r, n; ${open} ${asValue("late")} ${close} } «|use();» let late = a; return use()`,
    ints,
  );
  programs("storing to a dead zone", `function use() { ${open} late = 1; ${close} } let late = a; return use()`, ints);
}
programs(
  "the dead zone of a local",
  "«|r = () => late; »if (a < 0) late; for (;;) { if (n++) return late; if (n > 1) break; } let late",
  ints,
);
programs(
  "a switch on whole numbers",
  "switch («a|o.a») { case 5: case 6: return 1; case 7: case 8: case 9: return 2; } return 3",
  ints,
  doubles,
);
programs(
  "a switch on strings",
  "switch («a|o.a») { case 'a': case 'b': return 1; case 'c': case 'd': case 'e': case 900: case 'f': case 'g': return 2; } return 3",
  strings,
  ints,
);
programs(
  "throw, finally and catch",
  "try { try { throw «a|o.a»; } finally { n = 1; } } catch (error) { return error; }",
  ints,
);
programs("assigning to a const", "const fixed = a; fixed = 1", ints);
programs(
  "a context for each turn of a loop",
  "for (let i = 0; i < 2; i++) r = () => i; for (;;) if (n++) break; return r()",
  ints,
);
programs(
  "with, eval and missing globals",
  "with (o) { r = a; a = 1; if (!n) r++; } eval('var added = a'); return [r, added, typeof missing, delete missing]",
  ints,
);
programs("a straight run that is long enough for a poll", `${"n++; ".repeat(1100)} return n`, ints);
programs("strict stores to globals", "return (() => { 'use strict'; ga = o.a; ga = gb = a; return ga; })()", ints);
(0, eval)("{ function hoisted() {} }");

// Literals and classes: vm_def/literal.rs and vm_def/class.rs.
programs(
  "array and object literals",
  "return [{ a, b }, [a, b], [1, 2], [...b, a, o.a], { ...o, [a]: b, 1: c, x: «a|o.a|1|0.5», y: 1, __proto__: null }]",
  strings,
);
programs(
  "templates, regular expressions and computed methods",
  "return [`${a} ${o.a}`, String.raw`${a}`, /a/.test(a), { [a]: () => 1, get b() { return 1; }, [b]() {} }]",
  strings,
  ints,
);
programs(
  "defining a property after a spread, in a callback",
  "return Array.from({ length: 9 }, (_, i) => ({ ...wide(i % «1|3»), x: «a|o.a|1|0.5|i» }))",
  ints,
);
programs(
  "defining a property after a spread, in a loop",
  "for (; n < 9; n++) r = { ...wide(n % «1|3»), x: «a|o.a|1|0.5» }; return r",
  ints,
);
programs("replacing a property after a spread", "return { ...a, k0: «b|o.b|1|0.5» }", () => [[wide(2), 1]]);
programs(
  "replacing a property that is outside its object",
  "return { ...a, x: «b|o.b|1|0.5» }",
  () => [[Object.assign({}, wide(9), { x: 0 }), 1]],
);
// Only a long source has its data read without the parser.
log.push((0, eval)(`[${"0, ".repeat(50)}] /*${" ".repeat(300_000)}*/`).length);
programs("spreading a lone argument", "r = «a|o.a»(...«b|o.b»); return r", () => [[usesArguments, [1]], [String, "ab"]]);
programs(
  "fields, private members and super properties",
  `class Base { get x() { return 1; } m() { return 2; } }
    class Derived extends Base {
      #p = a; #m() {} static s = 1;
      constructor() { «super()|(() => super())()»; }
      m(o, r, n) { super.y = super[o.b]; ${asValue("«super.x|super.m()|«this|o.a».#p|(super.y += 1)»")} }
      set(o, p) { «this|p».#p = «p|o.a»; return (() => [this.#p = o, this.#p = o.a, this.#m])(); }
    }
    r = new Derived(); o.a = r; for (; n < 3; n++) s = [r.m(o), r.set(o, r).length]; return s`,
  ints,
);
programs(
  "private fields from an inner function",
  `class Deep { #p = 1; m(p) { return (o, q, r, n) => { p; «q.#p = o.b|o.a.#p|q.#p»; ${asValue("«q|o.a».#p")} }; } }
    o.a = new Deep(); s = o.a.m(); return [s(o, o.a), s(o, o.a)]`,
  ints,
);
programs(
  "testing for a private field",
  `return new (class { #p; m(a, r, n) { ${asCondition("#p in a")} } })().m(o, 0, 0)`,
  ints,
);

// Iteration, coroutines, disposal and modules.
const iterables = () => [[[1, 2]], [new Set([1, 2])], [(function* () { yield 1; })()]];
programs(
  "for-of",
  "for (r of «a|o.a») «n++|break»; return [r, n]",
  iterables,
  () => [[{ [Symbol.iterator]: () => [1, 2].values() }]],
);
programs(
  "destructuring",
  "[r, , s = 1, ...n] = «a|o.a»; [r] = a; var { length = 1 } = a; return [r, s, n, length]",
  iterables,
);
programs("generators", "for (r of (function* () { yield a; yield o.a; yield* [b]; return a; })()) n++; return n", ints);
programs("for-in", "for (r in «a|o.a») n++; return [r, n]", () => [[wide(3)], [[1]]]);
programs(
  "async functions and for-await",
  "(async () => { for await (r of (async function* () { yield await a; await o.a; })()) if (r) break; throw a; })().catch(log.push.bind(log))",
  ints,
);
programs("using", "{ using first = { [Symbol.dispose]() { throw 1; } }; throw a; }", ints);
// In this test a module's specifier is its source, in which "itself" names the same module.
import(`import { a as b } from "itself"; export let a = 1;
  for (let r, n = 0; n < 3; n++) {
    r = b;
    log.push(r, b + 1, typeof import.meta, ((p) => (q) => [p, (q = b), b + 1])(1)(1).join());
    log.push(((p) => (q) => (t) => [p, q, (t = b), b + 1])(1)(1)(1).join());
    log.push(((p) => (q) => (t) => (u) => [p, q, t, (u = b), b + 1])(1)(1)(1)(1).join());
  }`);
programs("decorators", "return new (class { @((_) => (n) => n + 1) x = a })().x", ints);

// Strict types: vm_def/annotation.rs, and the states `annotated` and `number` of `set_property`.
const checks = ["number", "string", "boolean", "number | null"].map(
  (type) => `(a: ${type}) => [a], (a: any) => { const r: ${type} = [a][0]; return [r]; }`,
);
const stores = ["o", "[o][0]"].flatMap((object) =>
  ["a", "[a][0]", "1", "0.5"].map((value) => `(a: any) => { for (const o of [new Box(), new Box(), new Crate()]) ${object}.x = ${value}; }`),
);
// A receiver that lacks the annotation makes the site learn a plain entry between two checked ones.
const mixedStore = "((store) => (a: any) => [new Box(), { x: 0 }, new Box()].map((o) => store(o, a)))((o, a) => (o.x = a))";
import(`class Box { x: number = 0; }
  class Crate extends Box {}
  for (const body of [${checks}, ${stores}, ${mixedStore}]) {
    for (const a of [1, 2, "text", true, null, 3]) {
      try { log.push(body(a)); } catch (error) { log.push(error.message); }
    }
  }
//# compilerOptions strictTypes=true .ts`);

// Superinstructions: vm_def/fused.rs. A body must have the parts next to each other, and the instruction before them
// must not fuse with the first. `NO_FUSION` is a statement that keeps its neighbours apart.
const NO_FUSION = "[].pop();";
// A history of one object that has `x`, a list, a string and another such object, and inherits from `prototype`.
const record = (prototype, x) => () => {
  const make = (extra) => Object.assign(Object.create(prototype), extra, { x, list: [x, x], text: "text" });
  return [[Object.assign(make({}), { inner: make({}) }), x, 1]];
};
const methods = { m() { return 1; }, sign: Math.sign, inherited: 1 };
const intRecord = record(methods, 1);
const doubleRecord = record(methods, 1.5);
const records = [intRecord, doubleRecord];
// Three objects whose shapes and methods differ, which makes a site polymorphic.
const varied = () =>
  [0, 1, 2].map((count) => {
    const object = Object.create({ m: Function(`return 1 // ${count}`) });
    return [Object.assign(object, wide(count), { x: count }), 1, 1];
  });
// An object in a register, in the accumulator after a property, and there after an instruction that fuses with nothing.
const OBJECT = "«a|o.a|[a].pop()»";

// Superinstructions for loops and copies.
programs(
  "the end of a counted loop",
  "for (n = «0|9»; n «<|<=|>|>=» «b|3|B»; «n++|n--|n += 2») if (n > 20 \\|\\| n < -9) break; return n",
  ints,
);
programs(
  "the end of a loop up to a length",
  `for (; n < ${OBJECT}.length; «n++|n += 1») r = n; if (n < ${OBJECT}.length) r = 0; return r`,
  () => [[[1, 2]]],
  () => [["ab"]],
);
programs("a postfix increment as an operand", asValue("b + «n++|n--|A++|A--»"), ints);
programs("two copies", "n = [].pop(); r = «a|1|0.5|A»; s = «b|1|0.5|B»; return [r, s]", ints);
programs(
  "the end of the first of two alternatives",
  `${NO_FUSION} «r = a ? «b|1|0.5» : c|if (a) o.a = «b|-b»; else n++»; return [r, n]`,
  ints,
);
programs(
  "a global beside another operand",
  `${NO_FUSION} «r = ga; s = o.a|r = ga; s = gb|r = ga; return gb|r = o.a; s = ga»; return [r, s]`,
  ints,
);
programs(
  "two variables from two functions out",
  "let p; return (() => { var r = A, s = B; return [p, r, s]; })()",
  ints,
);
programs("capturing parameters", "return [() => a + b + c].length", ints);

// Superinstructions for properties.
programs(
  "a property, and then another or a call",
  asValue(`«${OBJECT}|${OBJECT}.inner|ga|A».«x|inherited|m()|m(b)|m(b, c)|sign()|sign(b)|sign(b, c)|list.length|list[c]»`),
  ...records,
  () => [[{ ...wide(6), x: 1 }]],
);
programs(
  "two reads of properties",
  `n = a.list; ${NO_FUSION} s = ${OBJECT}.«inner|list»; ${asValue("«a|s|n».«x|inherited|length»")}`,
  ...records,
);
programs(
  "a property of a captured or global variable",
  `${NO_FUSION} s = «A|ga»; ${asValue("s.«x|inherited»")}`,
  ...records,
  () => [[{ ...wide(6), x: 1 }]],
);
programs(
  "a property in a test",
  asCondition(`«${OBJECT}.x «|== null|== 1|=== 1»|b «==|===» ${OBJECT}.x»`),
  intRecord,
  varied,
  () => [[{ ...wide(6), x: 1 }, 1]],
);
programs("a property compared with null or undefined", asCondition("a.x «=== null|=== undefined|== null»"), intRecord);
programs(
  "copying a property, and returning one",
  `«o|(s = {})».b = ${OBJECT}.x; s = {}; s.b = ${OBJECT}.x; return ${OBJECT}.«x|list.length»`,
  intRecord,
  varied,
);
programs("returning a length", `return ${OBJECT}.length`, () => [[[1]]]);
programs("returning a property of a property", "return a.«inner.x|list.length|list[c]»", intRecord);
programs(
  "a constructor's assignments",
  `s = {}; ${NO_FUSION} s.x = «a|1|0.5»; s.y = «b|1|0.5»; «s.z|s.x» = «a|o.a»`,
  ints,
);
programs("a constructor's last two assignments", `s = {}; ${NO_FUSION} s.x = a; s.y = b`, ints);
programs("returning an object literal", "return { a }", ints);

// Superinstructions for calls.
programs(
  "a method that several classes have",
  `r = ${OBJECT}.m(«|b»); return r`,
  varied,
  () => varied().map(([object]) => [Object.assign(object, { m: methods.m }), 1]),
);
programs("a string's methods", `r = ${OBJECT}.«charAt|charCodeAt|repeat»(b); return r`, () => [["text", 1]]);
programs("calling a global or captured function", `n = [].pop(); r = «ga|A»(${ARGUMENTS}); return r`, oneCallee);
programs("a method of a property", "r = a.inner.m(«|b|b, c»); return r", intRecord);
programs(
  "a call whose last argument is computed",
  "r = «a|o.a»(«o.b|b - 1|b + 1|c, b - 1|c, b + 1»); return r",
  oneCallee,
);

// Superinstructions for elements.
programs("an element at a computed index", asValue("a[«b + c|b - c|b + 1|b - 1|++b|--b»]"), () => [[[1, 2, 3], 1, 1]]);
programs(
  "an element added to a sum",
  asValue("c + a[«b|o.b»]"),
  () => [[[1, 2], 1, 1]],
  () => [[[1, 2.5], 1, 1.5], [[1, 2], 1, 1]],
);
programs(
  "a stepped element added to a sum",
  asValue("c + a[++b]"),
  () => [[[1, 2.5], 0, 1.5]],
  () => [[[1, 2.5], 0, 1.5], [[1, 2], 0, 1], [[1, 2], 0, 1]],
);
programs(
  "a typed array at a shifted index",
  asValue("«a|A»[«b|o.b» >> 1]"),
  ...typedArrays.map((Type) => () => [[Type.of(1, 2), 2]]),
);
programs(
  "an element, masked or shifted",
  "r = «a|A»[«b|o.b»] «\\||&|>>» 1; n = 1; return r",
  ...[Array, Uint8Array, Int32Array].map((Type) => () => [[Type.of(1, 2), 1]]),
);
programs("an element of a property", "r = -a.list[c]; return r", intRecord);

// Superinstructions for arithmetic and comparisons.
programs("a sum, masked or shifted", asValue("(a «+|-» «b|o.b|1») «\\||&|>>» 3"), ints);
programs("a field of bits", asValue("(a «&|>>|>>>» 3) «&|<<» 2"), ints);
programs("a product or a shift added to a sum", asValue("c + («a|o.a» «*|<<|>>» «b|2»)"), ints);
programs("a product added to a double", asValue("c «+|-» a * «b|[b].pop()»"), doubles);
programs(
  "a product added to a mixed number",
  asValue("c «+|-» a * «b|[b].pop()»"),
  () => [[0.5, 2, 0.5], [2, 2, 0.5], [2, 2, 1]],
  () => [[2, 2, 2 ** 31 - 1], [2, 2, -(2 ** 31)], [0.5, 2, 1]],
);
programs("a product that stays unboxed", asValue("c «+|-» o.a * b"), doubles);
programs("a property as an operand on doubles", asValue(`b «+|-|*» ${OBJECT}.x`), doubleRecord);
programs(
  "a property as an operand on mixed numbers",
  asValue(`c «+|-|*» ${OBJECT}.x`),
  () => [[{ x: 0.5 }, 1, 1], [{ x: 2 }, 1, 1], [{ x: 2 }, 1, 1]],
);
programs(
  "a value compared with a global or its member",
  asCondition("c «==|===» «gb|ga.x»"),
  intRecord,
  () => [[{ ...wide(6), x: 1 }, 1, 1]],
);
programs("a value masked by a global", asValue("c & gb"), ints);
programs("a test of flags", asCondition("(«a|o.a» & «o.b|3») «|== 1|=== 1»"), ints);
programs("returning an equality", "return «a|o.a» «==|===» «b|o.b|3»", ints);
programs("a string between two others", asValue(`"${LONG}" + «a|o.a» + "end"`), strings);

// The `Proved` handlers, for what the optimiser proves. `n` and `s` are int32s in registers, and `(o.a | 0)`
// is one in the accumulator.
const PROVE_INTS = "n = a \\| 0; s = b \\| 0;";
const LEFT = "«n|(o.a \\| 0)|7»";
const RIGHT = "«s|(o.b \\| 0)|3»";
const extremes = () => [[2 ** 31 - 1, -(2 ** 31), 1], [0, -1, 1]];
const asUnfusedValue = (expression) => `«r = ${expression}; ${NO_FUSION} return r|return ${expression}»`;
programs(
  "proved operators",
  `${PROVE_INTS} ${NO_FUSION} ${asUnfusedValue(`${LEFT} «+|-|*|&|\\||^|<<|>>|>>>» ${RIGHT}`)}`,
  ints,
  extremes,
);
programs(
  "proved comparisons",
  `var p = a \\| 0, q = b \\| 0; ${NO_FUSION} ${asCondition("«p|(o.a \\| 0)» «<|<=|>|>=|===» «q|(o.b \\| 0)|3»")}`,
  ints,
  extremes,
);
programs(
  "proved increments into a register",
  `n = a \\| 0; «|${NO_FUSION}» «r = ++n|r = --n|r = n++|r = n--»; ${NO_FUSION} return [r, n]`,
  ints,
  extremes,
);
programs("proved increments into the accumulator", "n = a \\| 0; return «++n|--n»", ints, extremes);
for (const whole of ["\\| 0", ">>> 0"]) {
  const sum = `«n|(o.a ${whole})|7» «+|-» «s|(o.b ${whole})|3»`;
  programs(
    "sums that wrap round",
    `n = a ${whole}; s = b ${whole}; ${NO_FUSION} «r = ${sum}; ${NO_FUSION} return r ^ c|${asUnfusedValue(`(${sum}) «^ c|>> 2»`)}»`,
    ints,
    extremes,
  );
}
programs(
  "a product in a sum that wraps round",
  `n = a & 255; s = b >> 8; var t = c \\| 0; «r = t + n * «s|3»; ${NO_FUSION} return r ^ 1|return (t + n * «s|3») ^ 1»`,
  ints,
);
programs("a proved postfix increment as an index", "n = a \\| 0; o.a = n; return [1, 2][«n++|n--»] + n", ints);
