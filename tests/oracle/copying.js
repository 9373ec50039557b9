// Spread, rest, `Object.assign`, `in` and `for-in` on generated objects of every kind of storage.

seed(0x51a7c3);
const SYMBOLS = [Symbol("a"), Symbol("b")];
const log = [];
class Point {
  #secret = 1;
  x = 1;
  y = 2;
}

function key() {
  return pick([() => pick([..."abcdefgh"]), () => pick([..."abcd"]), () => pick(SYMBOLS), () => below(6)])();
}

function makeObject() {
  const object = pick([
    () => ({}),
    () => ({}),
    () => ({ a: 1, b: 2, c: 3, d: 4, e: 5, f: 6 }),
    () => new Point(),
    () => Object.create(null),
    () => Object.create({ inherited: 1, a: 0 }),
    () => Object.create({ set a(value) { log.push("inherited setter " + value); } }),
    () => Object.create(Object.freeze({ b: 0 })),
    () => Object.fromEntries(times(70 + below(60), index => ["key" + index, index])),
    () => Object.fromEntries(times(40, index => [index * pick([1, 1, 9973]), index])),
    () => JSON.parse('{"__proto__":{"own":1},"a":2}'),
    () => [1, , 3],
  ])();
  for (let count = below(4); count > 0; count--) {
    const name = key();
    outcome(pick([
      () => (object[name] = below(9)),
      () => (object[name] = below(9)),
      () => (object[name] = below(9)),
      () => delete object[pick([name, "key3"])],
      () => Object.defineProperty(object, name, { value: 7, enumerable: !!below(2), configurable: true }),
      () => Object.defineProperty(object, name, { get: () => (typeof name === "symbol" ? 0 : log.push(name)), enumerable: true }),
    ]));
  }
  if (below(12) === 0) return Object.freeze(object);
  if (below(20) === 0) return new Proxy(object, { ownKeys: target => (log.push("keys"), Reflect.ownKeys(target)) });
  return object;
}

function describe(object) {
  const property = name => [String(name), Object.values(Object.getOwnPropertyDescriptor(object, name)).map(String)];
  return digest(JSON.stringify([Object.getPrototypeOf(object) === Object.prototype, Reflect.ownKeys(object).map(property)]));
}

function rest({ a, 1: one, ...others }) {
  return others;
}

// Writing to a copy must leave its source alone.
function scribble(copy) {
  for (const name of Object.keys(copy)) copy[name] = "changed";
  delete copy.key5;
  copy.added = 1;
  return copy;
}

function listed(object, meanwhile) {
  const keys = [];
  for (const name in object) {
    keys.push(name);
    meanwhile();
  }
  return digest(keys.join());
}

for (let round = 0; round < 500; round++) {
  if (round === 400) Object.defineProperty(Object.prototype, "c", { set() { log.push("patched"); }, configurable: true });
  const first = makeObject();
  const second = makeObject();
  const results = [
    () => describe({ ...first }),
    () => describe({ ...first, a: 9, z: 8 }),
    () => describe({ a: 0, ...first, ...second }),
    () => describe({ ...first, ...second, 2: 2 }),
    () => describe(rest(first)),
    () => describe(Object.assign({}, first)),
    () => describe(scribble({ ...first })) + describe(first),
    () => describe(Object.assign(first, second)),
    () => [..."abcg", SYMBOLS[0], "toString", "inherited"].map(name => +(name in second)).join(""),
    () => listed(second, () => {}),
  ].map(outcome);
  console.log(results.join(" "), log.splice(0).join());
}
delete Object.prototype.c;

// An inherited key that goes during a loop is not visited, and one that comes is listed the next time.
const parent = { first: 1, second: 2 };
const heir = () => Object.assign(Object.create(parent), { own: 1 });
console.log(listed(heir(), () => {}), listed(heir(), () => delete parent.second));
parent.third = 3;
console.log(listed(heir(), () => {}), "third" in heir(), "second" in heir());

// Getters at a site that sees many shapes, some of which then change.
const classes = times(20, index => class { get value() { return index; } });
const instances = classes.map(Class => new Class());
const sum = () => instances.reduce((total, instance) => total + instance.value, 0);
console.log(sum(), sum(), sum());
Object.defineProperty(classes[3].prototype, "value", { get: () => 100 });
Object.defineProperty(instances[4], "value", { value: 1000 });
Object.defineProperty(classes[5].prototype, "value", { get: undefined });
console.log(sum(), sum());

// A global variable, read through the global object.
globalThis.setting = 1;
const read = () => [globalThis.setting, typeof setting].join();
for (const change of [
  () => (setting = 2),
  () => (globalThis.setting = 3),
  () => Object.defineProperty(globalThis, "setting", { value: 4 }),
  () => Object.defineProperty(globalThis, "setting", { get: () => 5 }),
  () => delete globalThis.setting,
]) {
  console.log(read(), read(), read(), typeof change(), read());
}

// Records of a few shapes lose and regain properties, inside their cells and outside.
for (let round = 0; round < 300; round++) {
  const record = pick([() => ({ a: 1, b: 2, c: 3, d: 4 }), () => new Point(), () => ({ a: 1, get b() { return 2; }, c: 3 })])();
  for (const name of "efghij".slice(0, pick([0, 1, 6]))) record[name] = name;
  for (const name of times(3, () => pick([..."abcefx"]))) pick([() => delete record[name], () => (record[name] = name + 1)])();
  const seen = [];
  for (const name in record) seen.push(name, record[name], delete record[pick([..."acdg"])]);
  console.log(seen.join(), JSON.stringify(record));
}
