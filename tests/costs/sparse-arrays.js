// flags: --max-memory 64M
// Every method that passes over holes costs what the array holds, whatever its length.
const COUNT = 2000;

function spread(step) {
  const array = [];
  for (let i = 0; i < COUNT; i++) array[i * step] = i;
  return array;
}

const describe = value => (Array.isArray(value) ? `${Object.keys(value).length} of ${value.length}` : value);
const methods = {
  concat: array => array.concat(["more"]),
  slice: array => array.slice(1),
  splice: array => array.splice(5, array.length >>> 1, "new"),
  indexOf: array => array.indexOf(COUNT - 1),
  lastIndexOf: array => array.lastIndexOf(0),
  includes: array => array.includes(NaN),
  map: array => array.map(String),
  filter: array => array.filter(value => value % 2),
  some: array => array.some(value => value < 0),
  every: array => array.every(value => value >= 0),
  reduce: array => array.reduce((sum, value) => sum + value),
  reduceRight: array => array.reduceRight((sum, value) => sum + value),
  flat: array => [array].flat(),
  flatMap: array => array.flatMap(value => [value, value]),
  join: array => array.join("").length,
  reverse: array => array.reverse()[0],
  sort: array => array.sort((a, b) => b - a)[0],
  shift: array => (array.shift(), array),
  unshift: array => array.unshift(1, 2),
  copyWithin: array => array.copyWithin(1, 0),
  structuredClone,
  truncate(array) {
    while (array.length > 0) array.length = Math.floor(array.length * 0.99);
    return array;
  },
  forEach(array) {
    let visits = 0;
    array.forEach((value, index) => {
      visits++;
      if (value >= 0) array[index + 5000] = -1;
    });
    return visits;
  },
  inherited(array) {
    Object.setPrototypeOf(array, Object.assign([], { 77777: "inherited" }));
    return array.indexOf("absent") + " " + array.lastIndexOf("inherited");
  },
  arrayLike: array => Array.prototype.lastIndexOf.call({ ...array, length: array.length }, 0),
};

// At the first step, a result that had room for its whole length would pass the memory limit.
for (const step of [15000, 2000000]) {
  for (const [name, method] of Object.entries(methods)) console.log(name, describe(method(spread(step))));
}

const named = [];
named[4e9] = "last";
named.note = "shown";
console.log(named);

// A short range of a long array costs only that range.
const long = [];
for (let i = 0; i < 50000; i++) long[i * 1000] = i;
let found = 0;
for (let i = 0; i < 50000; i++) found += long.indexOf(i, i * 1000 - 500 * Math.sign(i)) >= 0;
console.log(found);

// Sparse arrays that fill up are dense again, and so make good queues.
const scattered = [];
for (let i = 0; i < 200003; i++) scattered[(i * 7919) % 200003] = 1;
let sum = 0;
while (scattered.length > 0) sum += scattered.shift();
console.log(sum);
