// A few sites meet receivers of every kind, in runs, while their prototypes change under them.

seed(0x517e5);
const KEYS = ["x", "length", -1, -2, 0, Symbol.for("s")];
const log = [];
class Base {}
class Derived extends Base {}
const PROTOTYPES = [Base.prototype, Derived.prototype, String.prototype, Number.prototype, Array.prototype];

function define(object, key) {
  const tag = below(1000);
  const descriptor = pick([
    { value: tag, writable: true },
    { value: tag, writable: false },
    { get() { "use strict"; return typeof this + tag; }, set(value) { log.push(`set ${tag} ${value}`); } },
    { get: () => tag, set: undefined },
    { get: undefined, set: (value) => log.push(`only set ${value}`) },
  ]);
  Reflect.defineProperty(object, key, { ...descriptor, configurable: true });
  return object;
}

const receivers = [
  ...times(9, (index) => ({ ["k" + index]: index, x: index })),
  ...times(9, (index) => define({ ["k" + index]: index }, "x")),
  ...times(4, (index) => Object.assign(new Derived(), { ["k" + index]: index })),
  new Base(),
  [1, 2],
  Object.assign([1], { "-1": 5 }),
  Object.fromEntries(times(200, (index) => [-index, index])),
  Object.assign([], Object.fromEntries(times(200, (index) => [-index, index]))),
  Object.freeze(Object.assign([], { "-1": 5 })),
  new Proxy({}, { get: () => "trapped" }),
  new Uint8Array(3),
  "text",
  7,
  true,
  null,
];

const OPERATIONS = ["o.x", "o.length", "o.x = v", "o[k]", "o[k] = k === 'length' ? 2 : v", "new o.constructor(...[2]).x"];
for (let round = 0; round < 120; round++) {
  // The comment makes each function's code its own.
  const operate = Function("o", "k", "v", `${pick(["", "'use strict';"])} return ${pick(OPERATIONS)} // ${round}`);
  const few = times(1 + below(12), () => pick(receivers));
  const results = [];
  for (let step = 0; step < 60; step++) {
    const receiver = pick(few);
    const key = pick(KEYS);
    for (let run = below(4); run >= 0; run--) results.push(outcome(() => operate(receiver, key, step)));
    if (below(10) === 0) pick([define, Reflect.deleteProperty])(pick(PROTOTYPES), pick(["x", -1, KEYS.at(-1)]));
  }
  console.log(digest(results.join() + log.splice(0).join()));
}

// A lone spread may pass the array's own elements, which the callee must not see change.
const list = [1, 2, 3];
const callees = [(...rest) => (list.reverse(), rest), function () { list.push(0); return [...arguments]; }, Math.max];
for (const iterable of [list, [1, , 3], new Set(list), "ab", (function () { return arguments; })(4, 5), 7]) {
  for (const callee of callees) console.log(times(3, () => outcome(() => String(callee(...iterable)))).join(" "));
}
Array.prototype[Symbol.iterator] = function* () { yield "patched"; };
console.log(String(callees[0](...list)));
