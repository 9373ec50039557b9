// flags: --max-memory 4M
// However an array or an object loses its elements, it gives their storage back.
const SIZE = 20000;

const ways = {
  length: array => (array.length = 3),
  defineProperty: array => Object.defineProperty(array, "length", { value: 3 }),
  splice: array => array.splice(1, SIZE - 3),
  spliceFront: array => array.splice(0, SIZE - 3),
  pop(array) {
    while (array.length > 3) array.pop();
  },
  shift(array) {
    while (array.length > 3) array.shift();
  },
  delete(array) {
    for (let i = 3; i < SIZE; i++) delete array[i];
  },
};

function keepMany(name, make, shrink) {
  const kept = [];
  for (let i = 0; i < 32; i++) {
    const list = make();
    shrink(list);
    kept.push(list);
  }
  console.log(name, Object.keys(kept[0]).length);
}

function filled(list, step) {
  for (let i = 0; i < SIZE; i++) list[i * step] = i;
  return list;
}

for (const [name, shrink] of Object.entries(ways)) keepMany(name, () => Array(SIZE).fill(0), shrink);
keepMany("object", () => filled({}, 1), ways.delete);
keepMany("sparse", () => filled([], 1000), ways.length);

const presized = [];
presized.length = 3e7;
console.log(presized.length);
