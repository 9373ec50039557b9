// Maps, sets and their iterators.

test("a Map and its iterators behave as a list with tombstones does, through growth, compaction and clearing", () => {
  let seed = 7;
  const random = limit => (seed = (seed * 48271) % 2147483647) % limit;
  const map = new Map(), model = [], cursors = [];
  for (let step = 0; step < 3000; step++) {
    const key = random(60), at = model.indexOf(key), action = random(100);
    const isDraining = Math.floor(step / 500) % 2 === 1;
    if (action < (isDraining ? 5 : 55)) {
      map.set(key, step);
      if (at < 0) model.push(key);
    } else if (action < 85) {
      assert.equal(map.delete(key), at >= 0);
      if (at >= 0) model[at] = null;
    } else if (step % 97 === 0) {
      map.clear();
      model.fill(null);
    } else {
      const slot = random(4), cursor = (cursors[slot] ??= { iterator: map.keys(), index: 0 });
      while (model[cursor.index] === null) cursor.index++;
      const { value, done } = cursor.iterator.next();
      assert.equal(value, model[cursor.index++]);
      if (done) cursors[slot] = undefined;
    }
  }
  assert.deepEqual([...map.keys()], model.filter(key => key !== null));
});

test("keys are equal by value, however they are stored", () => {
  const long = "a key that is long enough ", half = 0.5;
  const keys = new Set([long + 1, 1, -0, NaN, 2n ** 80n, "7", 1.5]);
  for (const key of [long.concat("1"), half + half, 0, -(0 / 0), 4n ** 40n, String(7), 3 * half]) assert(keys.has(key));
  for (const key of [long + 2, 7, 1n, "1"]) assert(!keys.has(key));
  assert(keys.delete(16n ** 20n) && Object.is([...keys][2], 0));
});

test("a weak map keeps a value for as long as its key lives, even one that only another entry holds", () => {
  const weak = new WeakMap(), first = {};
  for (let key = first, count = 0; count < 50; count++) weak.set(key, (key = { count }));
  let length = 0;
  for (let key = first; (key = weak.get(key)); ) assert.equal(key.count, length++);
  assert.equal(length, 50);
});

test("a replaced `next` or adder is called", () => {
  const keys = new Set([1, 2]);
  const setIterator = Object.getPrototypeOf(keys.values());
  setIterator.next = () => ({ done: true });
  assert.equal(Array.from(keys).length, 0);
  const added = [];
  Set.prototype.add = value => added.push(value);
  assert.equal(new Set([1, 2]).size, 0);
  assert.deepEqual(added, [1, 2]);
});
