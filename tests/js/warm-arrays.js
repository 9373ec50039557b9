// A warm site notices every change to the arrays that it has seen, whatever their shape and prototype.

const sites = () => ({
  read: new Function("array", "index", "return array[index]"),
  write: new Function("array", "index", "value", "array[index] = value"),
  push: new Function("array", "value", "'use strict'; array.push(value)"),
});

function warmed(array) {
  const { read, write, push } = sites();
  for (let turn = 0; turn < 4; turn++) {
    read(array, 50);
    write(array, 0, "old");
    push(array, turn);
  }
  return { read, write, push };
}

function dictionary() {
  const array = Object.assign([1, , 3], { first: 1, second: 2 });
  delete array.first;
  return array;
}
const subclassed = () => Object.assign(new (class extends Array {})(), [1, , 3]);

test("a warm site notices an array being frozen or made sparse", () => {
  for (const make of [dictionary, subclassed]) {
    const frozen = make();
    const { write, push } = warmed(frozen);
    Object.freeze(frozen);
    write(frozen, 0, "new");
    assert.equal(frozen[0], "old");
    assert.throws(TypeError, () => push(frozen, 1));

    const sparse = make();
    const { read } = warmed(sparse);
    sparse[100000] = "far";
    assert.equal(read(sparse, 100000), "far");
  }
});

test("the holes of a subclass's instance show what its prototypes gain", () => {
  const list = subclassed();
  const { read, push } = warmed(list);
  let assigned;
  Object.getPrototypeOf(list)[1] = "inherited";
  Object.defineProperty(Object.getPrototypeOf(list), list.length, { set: (value) => (assigned = value) });
  assert.equal(read(list, 1), "inherited");
  assert.equal(list.indexOf("inherited"), 1);
  push(list, "pushed");
  assert.equal(assigned, "pushed");
});

test("a subclass can opt out of being spread by concat", () => {
  class Whole extends Array {}
  Whole.prototype[Symbol.isConcatSpreadable] = false;
  assert.equal([].concat(Whole.of(1, 2)).length, 1);
});

test("both ends of a long array can grow and shrink in any order", () => {
  const deque = Array.from({ length: 40 }, (_, index) => ({ index }));
  let [low, high] = [0, 40];
  for (let turn = 0; turn < 120; turn++) {
    low -= 2;
    deque.unshift({ index: low }, { index: low + 1 });
    if (turn % 3 === 0) deque.push({ index: high++ });
    if (turn % 5 === 0) assert.equal(deque.shift().index, low++);
    if (turn % 7 === 0) deque.splice(0, 1, { index: --low }, deque[0]);
  }
  assert.equal(deque.length, high - low);
  assert(deque.every(({ index }, place) => index === low + place));
  assert.equal(deque[deque.length], undefined);
});
