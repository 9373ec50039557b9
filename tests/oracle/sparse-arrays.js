// Random operations on arrays and array-like objects of every density, with callbacks and getters that change them midway.

function summary(object) {
  let hash = 0;
  const keys = Object.keys(object);
  for (const key of keys) {
    const { value } = Object.getOwnPropertyDescriptor(object, key);
    hash = (hash * 31 + (Number(key) | 0) * 7 + (typeof value == "number" ? value : 1)) | 0;
  }
  return `${object.length}/${keys.length}/${hash}`;
}

function show(value) {
  if (typeof value == "string") return `${value.length}:${value.replaceAll(",", "").slice(0, 40)}`;
  return typeof value == "object" ? summary(value) : String(value);
}

let list;
let span;
let visits;
const index = () => below(span);
const bound = () => below(2 * span) - span;
const element = () => (below(12) == 0 ? undefined : below(50));

function meddle() {
  switch (below(12)) {
    case 0:
      list[index()] = element();
      break;
    case 1:
      delete list[pick(Object.keys(list).slice(0, 20).concat("0"))];
      break;
    case 2:
      if (below(8) == 0) Object.getPrototypeOf(list)[index()] = 77;
      break;
  }
}

function visit(value, at) {
  visits = (visits * 31 + at + (value ?? 1)) | 0;
  if (below(4) == 0) meddle();
  return value;
}

const call = (name, ...values) => Array.prototype[name].call(list, ...values);
const operations = {
  set: () => (list[index()] = element()),
  delete: () => delete list[index()],
  length: () => (list.length = index()),
  stride() {
    const step = pick([3, 17, 40, 700]);
    for (let at = index(), count = 0; at < span && count < 200; at += step, count++) list[at] = count;
  },
  backwards() {
    for (let at = index(), count = 0; at >= 0 && count < 400; at--, count++) list[at] = count;
  },
  thin() {
    for (const key of Object.keys(list)) if (key != "length" && below(20) != 0) delete list[key];
  },
  accessor() {
    const at = index();
    const get = () => visit(5, at);
    Object.defineProperty(list, at, { get, set() {}, enumerable: true, configurable: true });
  },
  push: () => call("push", element(), element()),
  pop: () => call("pop"),
  shift: () => call("shift"),
  unshift: () => call("unshift", element(), element()),
  splice: () => call("splice", bound(), below(span >> 2), ...Array(below(3)).fill(9)),
  slice: () => call("slice", bound(), bound()),
  concat: () => call("concat", [1, , 2], list).filter(value => value !== list),
  copyWithin: () => call("copyWithin", bound(), bound(), bound()),
  fill() {
    const start = index();
    return call("fill", 3, start, start + below(300));
  },
  reverse: () => call("reverse"),
  sort: () => call("sort", (a, b) => a - b),
  indexOf: () => call("indexOf", element(), bound()),
  lastIndexOf: () => call("lastIndexOf", element(), bound()),
  includes: () => call("includes", element(), bound()),
  join: () => call("join", pick(["", ","])),
  forEach: () => call("forEach", visit),
  map: () => call("map", visit),
  filter: () => call("filter", (value, at) => visit(value, at) % 2),
  some: () => call("some", (value, at) => visit(value, at) == 49),
  every: () => call("every", (value, at) => visit(value, at) != 49),
  reduce: () => call("reduce", (sum, value, at) => sum + (visit(value, at) ?? 0), 0),
  reduceRight: () => call("reduceRight", (sum, value, at) => sum + (visit(value, at) ?? 0), 0),
  flat: () => call("flat"),
  flatMap: () => call("flatMap", (value, at) => [visit(value, at), , at]),
};

const makers = [
  () => new (class extends Array {})(),
  () => new (class extends Array {})(span),
  () => Object.create({}, { length: { value: span, writable: true } }),
  () => [],
  () => Array(span),
];

const names = Object.keys(operations);
for (let round = 1; round <= 25; round++) {
  seed(round * 7919);
  span = pick([12, 300, 3000, 6000]);
  list = makers[round % makers.length]();
  for (let step = 0; step < 30; step++) {
    const name = pick(step < 3 ? ["stride", "backwards", "set"] : names);
    visits = 0;
    const result = show(operations[name]());
    print(round, name, result, visits, summary(list));
  }
  Array.prototype.length = 0;
}
