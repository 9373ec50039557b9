// Patterns for programs that between them run every handler. `expand.js` explains the notation.
const [X, Y, Z] = ["«a|o.a|A»", "«b|o.b|B»", "«c|o.c|C»"];
const LONG = "a string that is long enough for a rope";

// Operators.
const ints = () => [[6, 3, 2], [-7, 2, 1]];
const doubles = () => [[1.5, 2.25, 0.5]];
const mixed = () => [[1.5, 2.25, 0.5], [2 ** 31 - 1, -(2 ** 31), 7], [0, -1, 0], [NaN, true, 1]];
const strings = () => [[LONG, LONG, LONG], ["a", "b", "c"]];
const objects = () => [[Math, JSON], [Math, Math], [null, undefined], [1n, 1n]];
programs(value("«a|o.a|A|7|2.5|'constant'» «+|-|*|/|%» «b|o.b|B|3|0.5|'constant'»"), ints, doubles, mixed, strings);
programs(value(`${X} + «b|o.b|B|'constant'»`), () => [[Array(300).fill("x").reduce((text, piece) => text + piece), "b"]]);
programs(value("«a|o.a|A|7|'constant'» + «b|o.b|B|3|'constant'»"), () => [["a", 1]], () => [[1, "b"]]);
programs(value("«a|o.a|7» «&|\\||^|<<|>>|>>>|**» «b|o.b|3»"), ints, mixed);
programs(value("«-|~|+|!|!!|typeof »«a|o.a»"), ints, mixed, strings);
programs(value("«a++|a--|++a|--a|o.a++|o.a--|++o.a|--o.a|A++|--A»"), ints, mixed, strings);
programs("«o.a|a»«++|--»; return o.a", ints);
programs(test("«a|o.a» «<|<=|>|>=» «b|o.b|B|3|0.5»"), ints, mixed);
programs(test("«a|o.a» «==|===» «b|o.b|3|'b'»"), ints, objects, strings);
programs(test("«a|o.a» «|=== undefined|=== null|== null»"), mixed, objects, strings);
programs(test("typeof «a|o.a» === '«undefined|object|boolean|number|string|symbol|bigint|function»'"), mixed, objects);
programs(test("«a|o.a» instanceof «b|o.b|gb»"), () => [[[], Array], [1, Array], [[], Map]]);
programs(test("«b|'x'» in «a|o.a»"), () => [[{ x: 1 }, "x"]]);
programs(value("«a|o.a» «?? b|?.x»"), objects);

// Properties.
const wide = (count) => Object.fromEntries(Array.from({ length: count }, (_, index) => ["k" + index, index]));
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
programs(value(`${X}.length`), ...holders);
programs(value(`${X}.charAt`), strings);
programs("«a|o.a».length = «b|o.b|1|0.5»", ...holders);

// Elements.
const typedArrays = [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array];
const containers = [
  () => [[[5, 6], 1, 7], [[5, , 6], 1, 7], [[], 0, 7]],
  ...typedArrays.map((Type) => () => [[Type.of(5, -6), 1, 300], [Type.of(5), 0, 2.5], [Type.of(), 1, 1]]),
  () => [["text", 1, 7]],
  () => [[{ key: 5 }, "key", 7]],
  () => [[{ 1: 5 }, 1, 7], [[5, 6], 1, 7], [Int8Array.of(5, 6), 1, 7], [{ key: 5 }, "key", 7]],
];
programs(value(`${X}[«b|o.b|1»]`), ...containers);
programs("«a|A»[«b|o.b|1»] = «c|o.c|0.5»", ...containers);
programs("«a|A»[«b|o.b»] += 1; «delete a[b]|delete a.key»; ({ [«b|o.b»]: r } = a); return r", containers[0]);

// Calls.
const ARGUMENTS = "«|b|b, c|b, c, b|b, c, b, c|o.b|o.b, o.c|b, c, b, c, b»";
const sum = function (x) { return [x, arguments.length]; };
const closures = () => [[sum, 1, 2], [(x, y, z, w, v, u) => u, 1, 2]];
const callees = [
  () => [[() => 1, 1, 2]],
  closures,
  () => [[sum.bind(null), 1, 2]],
  ...[String, Math.floor, Math.abs, Math.sqrt, Math.min, Math.max, Math.imul].map((native) => () => [[native, -2.5, 2], [native, 4, 3]]),
];
programs(`r = «a|o.a|(0, o.a)|A»(${ARGUMENTS}); return r`, ...callees);
programs(`r = «(s = o.b, a)|(s = a)»(${ARGUMENTS}); r = o.a(«b, s = c|s = b|s = 1, b, c|s = 1, b, c, c»); return r`, ...callees);
programs(`s = o.b; r = «a|(s = a)»(«s|s, s|»); return r`, ...callees);
const counting = function* () { for (let sent = 0; ; sent++) yield sent; };
programs(`r = a.call?.(${ARGUMENTS}); return r`, closures, () => [[String, 1, 2]]);
programs(`r = o.a?.(${ARGUMENTS}); return r`, ...callees);
programs("r = a.«next|push|pop|charAt|charCodeAt»?.(«|b»); return r", () => [[counting(), 1]], () => [[[], 1]], () => [["text", 1]]);
programs(`r = a.call(${ARGUMENTS}); return r`, closures, () => [[String, 1, 2]]);
programs("r = a.apply(«b, c|o.b, o.c|b, s = c»); return r", () => [[sum, null, [1, 2]]]);
programs("r = a.next(«|b|o.b»); return r", () => [[counting(), 1]]);
programs("r = a.«charAt|charCodeAt»(«b|o.b»); return r", () => [["text", 1], ["text", 9]]);
programs("r = «a|o.a|[]».«push(«b|o.b»)|pop()»; return r", () => [[[1, , 2], 1], [[], {}]]);
function Point(x) { this.x = x; }
const constructors = (...types) => () => types.flatMap((Type) => Array(4).fill([Type, 1, 2]));
programs(`r = new «a|o.a»(${ARGUMENTS}); return r`, constructors(class { x = 1; }), constructors(Point, class extends Point {}));
programs(`globalThis.Derived = a === ga.last ? Derived : class extends (ga.last = a) { constructor(b, c, o) { var s; super(«${ARGUMENTS}|s = b|s = b, c|s = b, c, c|s = b, c, c, c|void 0, s = b»); } };
  for (; n < 12; n++) r = new Derived(b, c, o); return r`, () => [[class { x = 1; }, 1, 2]], () => [[class extends Point {}, 1, 2]]);
programs("return new (class extends a { constructor(n) { «if (n) super(); else super()|for (; n--; ) super()»; } })(b)", () => [[Point, 1], [Point, 2]]);
programs(`s = class extends a { constructor() { (() => super())(); } m() { return (() => super.x)(); } };
  for (; n < 12; n++) r = new s().m(); return r`, () => [[class { x = 1; }]], () => [[class extends Point {}]]);
programs("return [a(...b), o.a(...b), new a(...b), new (class extends a {})(...b)]", () => [[Point, [1, 2]]]);
programs("return «a|o.a|1|0.5|»", ints);
programs("return [this === globalThis, new.target, arguments[0], arguments]", ints);
programs("return [(function (...rest) { return [rest, arguments]; })(a, b), ((...rest) => rest)(a), { m() { return this.x; }, x: 1 }.m()]", ints);
programs("return [function () { return typeof this; }.call(«o|a»), function () { return this; }.bind(o)()]", ints);

// Variables and control.
programs("r = «a|o.a|A|1|0.5|undefined»; s = r; n = «b|o.b|B|1|0.5»; return [r, s, n]", ints);
programs("return «A|1|0.5|undefined|a» «|\\|\\| b»", ints);
programs("«A|ga» = «a|o.a|1|0.5»; return [A, ga]", ints);
for (const [open, close] of [["", ""], ["let p; return (() => { p++;", "})()"], ["let p; return ((q) => (() => { p++, q++;", "})())()"], ["let p; return ((q) => ((t) => (() => { p++, q++, t++;", "})())())()"]]) {
  programs(`${open} var r, n; ${value("A")} ${close}`, ints);
  programs(`${open} var r = o.a, n = 1; A = «r|o.a|1|0.5»; ${close}`, ints);
  programs(`function use() { var a = 1, r, n; ${open} ${value("late")} ${close} } «|use();» let late = a; return use()`, ints);
  programs(`function use() { ${open} late = 1; ${close} } let late = a; return use()`, ints);
}
programs("«|r = () => late; »if (a < 0) late; for (;;) { if (n++) return late; if (n > 1) break; } let late", ints);
programs("switch («a|o.a») { case 5: case 6: return 1; case 7: case 8: case 9: return 2; } return 3", ints, doubles);
programs("switch («a|o.a») { case 'a': case 'b': return 1; case 'c': case 'd': case 'e': case 900: case 'f': case 'g': return 2; } return 3", strings, ints);
programs("try { try { throw «a|o.a»; } finally { n = 1; } } catch (error) { return error; }", ints);
programs("const fixed = a; fixed = 1", ints);
programs("for (let i = 0; i < 2; i++) r = () => i; for (;;) if (n++) break; return r()", ints);
programs("with (o) { r = a; a = 1; if (!n) r++; } eval('var added = a'); return [r, added, typeof missing, delete missing]", ints);
programs(`${"n++; ".repeat(1100)} return n`, ints);
programs("return (() => { 'use strict'; ga = o.a; ga = gb = a; return ga; })()", ints);
(0, eval)("{ function hoisted() {} }");

// Literals and classes.
programs("return [{ a, b }, [a, b], [1, 2], [...b, a, o.a], { ...o, [a]: b, 1: c, x: «a|o.a|1|0.5», y: 1, __proto__: null }]", strings);
programs("return [`${a} ${o.a}`, String.raw`${a}`, /a/.test(a), { [a]: () => 1, get b() { return 1; }, [b]() {} }]", strings, ints);
programs("return Array.from({ length: 9 }, (_, i) => ({ ...wide(i % «1|3»), x: «a|o.a|1|0.5|i» }))", ints);
programs("for (; n < 9; n++) r = { ...wide(n % «1|3»), x: «a|o.a|1|0.5» }; return r", ints);
programs(`class Base { get x() { return 1; } m() { return 2; } }
  class Derived extends Base {
    #p = a; #m() {} static s = 1;
    constructor() { «super()|(() => super())()»; }
    m(o, r, n) { super.y = super[o.b]; ${value("«super.x|super.m()|«this|o.a».#p|(super.y += 1)»")} }
    set(o, p) { «this|p».#p = «p|o.a»; return (() => [this.#p = o, this.#p = o.a, this.#m])(); }
  }
  r = new Derived(); o.a = r; for (; n < 3; n++) s = [r.m(o), r.set(o, r).length]; return s`, ints);
programs(`class Deep { #p = 1; m(p) { return (o, q, r, n) => { p; «q.#p = o.b|o.a.#p|q.#p»; ${value("«q|o.a».#p")} }; } }
  o.a = new Deep(); s = o.a.m(); return [s(o, o.a), s(o, o.a)]`, ints);
programs(`return new (class { #p; m(a, r, n) { ${test("#p in a")} } })().m(o, 0, 0)`, ints);

// Iteration, coroutines, disposal and modules.
const iterables = () => [[[1, 2]], [new Set([1, 2])], [(function* () { yield 1; })()]];
programs("for (r of «a|o.a») «n++|break»; return [r, n]", iterables, () => [[{ [Symbol.iterator]: () => [1, 2].values() }]]);
programs("[r, , s = 1, ...n] = «a|o.a»; [r] = a; var { length = 1 } = a; return [r, s, n, length]", iterables);
programs("for (r of (function* () { yield a; yield o.a; yield* [b]; return a; })()) n++; return n", ints);
programs("for (r in «a|o.a») n++; return [r, n]", () => [[wide(3)], [[1]]]);
programs("(async () => { for await (r of (async function* () { yield await a; await o.a; })()) if (r) break; throw a; })().catch(log.push.bind(log))", ints);
programs("{ using first = { [Symbol.dispose]() { throw 1; } }; throw a; }", ints);
import(`import { a as b } from "itself"; export let a = 1;
  for (let r, n = 0; n < 3; n++) {
    r = b;
    log.push(r, b + 1, typeof import.meta, ((p) => (q) => [p, (q = b), b + 1])(1)(1).join());
  }`);

// Superinstructions.
const rich = (prototype, x) => () => {
  const make = (extra) => Object.assign(Object.create(prototype), extra, { x, list: [x, x], text: "text" });
  return [[Object.assign(make({}), { inner: make({}) }), x, 1]];
};
const methods = { m() { return 1; }, sign: Math.sign, inherited: 1 };
const records = [rich(methods, 1), rich(methods, 1.5)];
const varied = () => [0, 1, 2].map((count) => [Object.assign(Object.create({ m: Function("return 1") }), wide(count), { x: count }), 1, 1]);
// An object in a register, in the accumulator after a property, and there after an instruction that fuses with nothing.
const P = "«a|o.a|[a].pop()»";
programs("for (n = «0|9»; n «<|<=|>|>=» «b|3|B»; «n++|n--|n += 2») if (n > 20 \\|\\| n < -9) break; return n", ints);
programs(`for (; n < ${P}.length; «n++|n += 1») r = n; if (n < ${P}.length) r = 0; return r`, () => [[[1, 2]]], () => [["ab"]]);
programs(value("b + «n++|n--|A++|A--»") , ints);
programs("n = [].pop(); r = «a|1|0.5|A»; s = «b|1|0.5|B»; return [r, s]", ints);
programs(value(`«${P}|${P}.inner|ga|A».«x|inherited|m()|m(b)|m(b, c)|sign()|sign(b)|sign(b, c)|list.length|list[c]»`), ...records, () => [[{ ...wide(6), x: 1 }]]);
programs(`n = a.list; [].pop(); s = ${P}.«inner|list»; ${value("«a|s|n».«x|inherited|length»")}`, ...records);
programs(`[].pop(); s = «A|ga»; ${value("s.«x|inherited»")}`, ...records, () => [[{ ...wide(6), x: 1 }]]);
programs(value(`b «+|-|*» ${P}.x`), records[1]);
programs(test(`«${P}.x «|== null|== 1|=== 1»|b «==|===» ${P}.x»`), records[0], varied, () => [[{ ...wide(6), x: 1 }, 1]]);
programs(`«o|(s = {})».b = ${P}.x; s = {}; s.b = ${P}.x; return ${P}.«x|list.length»`, records[0], varied);
programs(`return ${P}.length`, () => [[[1]]]);
programs(`r = ${P}.m(«|b»); return r`, varied, () => varied().map(([object]) => [Object.assign(object, { m: methods.m }), 1]));
programs("s = {}; [].pop(); s.x = «a|1|0.5»; s.y = «b|1|0.5»; «s.z|s.x» = «a|o.a»", ints);
programs(`r = ${P}.«charAt|charCodeAt|repeat»(b); return r`, () => [["text", 1]]);
programs(`n = [].pop(); r = «ga|A»(${ARGUMENTS}); return r`, callees[0]);
programs(value("a[«b + c|b - c|b + 1|b - 1|++b|--b»]"), () => [[[1, 2, 3], 1, 1]]);
programs(value("c + a[«b|o.b»]"), () => [[[1, 2], 1, 1]], () => [[[1, 2.5], 1, 1.5], [[1, 2], 1, 1]]);
programs(value("«a|A»[«b|o.b» >> 1]"), ...typedArrays.map((Type) => () => [[Type.of(1, 2), 2]]));
programs("r = «a|A»[«b|o.b»] «\\||&|>>» 1; n = 1; return r", ...[Array, Uint8Array, Int32Array].map((Type) => () => [[Type.of(1, 2), 1]]));
programs(value("(a «+|-» «b|o.b|1») «\\||&|>>» 3"), ints);
programs(value("(a «&|>>|>>>» 3) «&|<<» 2"), ints);
programs(value("c + («a|o.a» «*|<<|>>» «b|2»)"), ints);
programs(value("c «+|-» a * «b|[b].pop()»"), doubles);
programs("return { a }", ints);
programs(test("a.x «=== null|=== undefined|== null»"), records[0]);
programs(`${test("c «==|===» «gb|ga.x»")}`, records[0], () => [[{ ...wide(6), x: 1 }, 1, 1]]);
programs(value("c & gb"), ints);
programs(test("(«a|o.a» & «o.b|3») «|== 1|=== 1»"), ints);
programs("return «a|o.a» «==|===» «b|o.b|3»", ints);
programs("[].pop(); «r = a ? «b|1|0.5» : c|if (a) o.a = «b|-b»; else n++»; return [r, n]", ints);
programs("[].pop(); «r = ga; s = o.a|r = ga; s = gb|r = ga; return gb|r = o.a; s = ga»; return [r, s]", ints);
programs("let p; return (() => { var r = A, s = B; return [p, r, s]; })()", ints);
programs("return [() => a + b + c].length", ints);
programs(value(`"${LONG}" + «a|o.a» + "end"`), strings);
programs(value(`c «+|-|*» ${P}.x`), () => [[{ x: 0.5 }, 1, 1], [{ x: 2 }, 1, 1], [{ x: 2 }, 1, 1]]);
programs(value("c «+|-» a * «b|[b].pop()»"), () => [[0.5, 2, 0.5], [2, 2, 0.5], [2, 2, 1]],
  () => [[2, 2, 2 ** 31 - 1], [2, 2, -(2 ** 31)], [0.5, 2, 1]]);
programs(value("c «+|-» o.a * b"), doubles);
programs("return a.«inner.x|list.length|list[c]»", records[0]);
programs("r = -a.list[c]; return r", records[0]);
programs("r = a.inner.m(«|b|b, c»); return r", records[0]);
programs("s = {}; [].pop(); s.x = a; s.y = b", ints);
programs("r = «a|o.a»(«o.b|b - 1|b + 1|c, b - 1|c, b + 1»); return r", callees[0]);
programs(value("c + a[++b]"), () => [[[1, 2.5], 0, 1.5]], () => [[[1, 2.5], 0, 1.5], [[1, 2], 0, 1], [[1, 2], 0, 1]]);

// What the optimiser proves. `n` and `s` are int32s in registers, and `(o.a | 0)` is one in the accumulator.
const [PROVED, LEFT, RIGHT] = ["n = a \\| 0; s = b \\| 0;", "«n|(o.a \\| 0)|7»", "«s|(o.b \\| 0)|3»"];
const extremes = () => [[2 ** 31 - 1, -(2 ** 31), 1], [0, -1, 1]];
const kept = (expression) => `«r = ${expression}; [].pop(); return r|return ${expression}»`;
programs(`${PROVED} [].pop(); ${kept(`${LEFT} «+|-|*|&|\\||^|<<|>>|>>>» ${RIGHT}`)}`, ints, extremes);
programs(`var p = a \\| 0, q = b \\| 0; [].pop(); ${test("«p|(o.a \\| 0)» «<|<=|>|>=|===» «q|(o.b \\| 0)|3»")}`, ints, extremes);
programs(`n = a \\| 0; «|[].pop();» «r = ++n|r = --n|r = n++|r = n--»; [].pop(); return [r, n]`, ints, extremes);
programs("n = a \\| 0; return «++n|--n»", ints, extremes);
for (const whole of ["\\| 0", ">>> 0"]) {
  const sum = `«n|(o.a ${whole})|7» «+|-» «s|(o.b ${whole})|3»`;
  programs(`n = a ${whole}; s = b ${whole}; [].pop(); «r = ${sum}; [].pop(); return r ^ c|${kept(`(${sum}) «^ c|>> 2»`)}»`, ints, extremes);
}
programs("n = a & 255; s = b >> 8; var t = c \\| 0; «r = t + n * «s|3»; [].pop(); return r ^ 1|return (t + n * «s|3») ^ 1»", ints);
programs("n = a \\| 0; o.a = n; return [1, 2][«n++|n--»] + n", ints);
