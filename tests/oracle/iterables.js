// Whatever drains an iterable or an array-like in bulk, with the built-in protocols whole and then patched.

seed(0x7e11ab);
const log = [];
const TYPES = [
  Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array, Float16Array, Float32Array,
  Float64Array,
];
const NUMBERS = [0, -0, 1, -1, 127, 128, 255, 256, 0.5, 1.5, 254.5, -129, 65535, 2 ** 31, 2 ** 32 + 3, 1e20, NaN, Infinity];
const numbers = longest => times(below(longest), () => pick(NUMBERS));
const show = value => JSON.stringify(value, (_, item) => {
  if (item instanceof Map || item instanceof Set) return [item.size, ...collect(item)];
  return Object.is(item, -0) ? "-0" : typeof item === "object" ? item : String(item);
});

function collect(collection) {
  const entries = [];
  collection.forEach((value, key) => entries.push([key, value]));
  return entries;
}

function makeIterable() {
  const withGaps = collection => (collection.delete(pick(NUMBERS)), collection);
  const source = pick([
    () => withGaps(new Set(numbers(12))),
    () => withGaps(new Map(numbers(12).map((number, index) => [number, index]))),
    () => new (pick(TYPES))(numbers(9)),
    () => new BigInt64Array([1n, -2n]),
    () => Object.assign(new Array(4), numbers(3), { 5: [1, 2] }),
    () => pick(["", "abc", "añb", "я😀\ud800z"]),
    () => (function (a, b) { a = "mapped"; return arguments; })(1, 2, 3),
    () => new Proxy([[1, 2], [3, 4]], { get: (target, key) => (log.push(String(key)), target[key]) }),
  ])();
  if (below(2) || !source.keys) return source;
  const iterator = source[pick(["keys", "values", "entries"])]();
  if (below(3) === 0) iterator.next();
  if (below(4) === 0) source.clear?.();
  return below(4) ? iterator : iterator.map(item => [item, 1]).filter((_, index) => index !== 1).drop(below(2));
}

const CONSUMERS = [
  source => [0, ...source, 1, ...source],
  source => Array.from(source),
  source => Array.from(source, (item, index) => [item, index]),
  source => new Set(source),
  source => new Map(source),
  source => new Float32Array(source),
  source => Iterator.from(source).toArray(),
  source => String.fromCharCode.apply(null, source),
  source => Reflect.apply(Array.of, null, source),
  source => Array.prototype.slice.call(source, 1),
  ([first, ...others]) => [first, others],
  source => new Set([1, 255, 7])[pick(["union", "intersection", "difference", "symmetricDifference"])](source),
];

function drain(rounds) {
  for (let round = 0; round < rounds; round++) {
    const source = makeIterable();
    const consume = pick(CONSUMERS);
    const result = outcome(() => show(consume(source)));
    console.log(digest(result), show(source.next?.()), log.splice(0).length);
  }
}

drain(900);
const spy = (holder, name) => {
  const original = holder[name];
  holder[name] = function (...all) {
    log.push(name);
    return Reflect.apply(original, this, all);
  };
};
for (const iterator of [new Set().keys(), new Map().keys(), ""[Symbol.iterator](), [].keys().drop(0)]) {
  spy(Object.getPrototypeOf(iterator), "next");
}
spy(Set.prototype, "has");
drain(300);
Array.prototype[3] = "inherited";
drain(100);
delete Array.prototype[3];

// Typed arrays, at lengths on both sides of the blocks that their loops work in.
for (let round = 0; round < 300; round++) {
  const length = pick([3, 64, 65, 130, 300]);
  const source = new (pick(TYPES))(length + 1).subarray(1).fill(9);
  for (const number of numbers(6)) source[below(length)] = number;
  const wanted = pick(NUMBERS);
  const from = below(length);
  const converted = new (pick(TYPES))(source);
  const found = [source.indexOf(wanted), source.lastIndexOf(wanted), source.indexOf(wanted, from), source.includes(wanted)];
  const target = new (pick(TYPES))(length + 2);
  target.set(source, 2);
  target.set([wanted, "3", wanted]);
  console.log(found.join(), digest(show([converted, target, source.reverse()])));
}

// The methods that copy an array with one change.
for (let round = 0; round < 200; round++) {
  const array = numbers(50);
  delete array[below(9)];
  const sorted = [...times(200, index => index >> 1), ...times(below(9), () => below(100))].map((key, index) => ({ key, index }));
  console.log(digest(show([
    array.toReversed(),
    outcome(() => array.with(below(9) - 3, "new")),
    array.toSpliced(below(3), below(40), ...numbers(4)),
    sorted.sort((a, b) => a.key - b.key).map(item => item.index).join(),
  ])));
}
