// Computed keys on an object with a shape of its own, at sites that have long been warm.

const read = (object, key) => object[key];
const write = (object, key, value) => void (object[key] = value);
function dictionary(prototype) {
  const object = Object.create(prototype);
  for (let i = 0; i < 120; i++) write(object, "k" + i, read(object, "k" + i) ?? i);
  return object;
}

test("inherited properties are read and written by their attributes", () => {
  const seen = [];
  const parent = Object.defineProperties({ plain: 1 }, {
    fixed: { value: 2 },
    watched: { get: () => 3, set: (value) => seen.push(value) },
  });
  const child = dictionary(parent);
  assert.deepEqual(["k119", "plain", "fixed", "watched", "absent"].map((key) => read(child, key)), [119, 1, 2, 3, undefined]);
  for (const key of ["plain", "fixed", "watched", "__proto__", "7"]) write(child, key, 9);
  assert.deepEqual([Object.keys(child).filter((key) => key[0] !== "k"), seen], [["7", "plain"], [9]]);
  assert.deepEqual([read(child, 7), read(child, "7"), read(child, "07"), read(child, -7)], [9, 9, undefined, undefined]);
});

test("a prototype may be a proxy, an array or a function", () => {
  const behindProxy = dictionary(new Proxy({}, { get: (_, key) => (key === "trap" ? 4 : undefined) }));
  assert.equal(read(behindProxy, "trap"), 4);
  assert.equal(read(dictionary([5]), "length"), 1);
  assert.equal(read(dictionary(function named() {}), "name"), "named");
});

test("an object that is not extensible takes no new key", () => {
  const closed = Object.preventExtensions(dictionary(null));
  write(closed, "more", 1);
  assert.equal(read(closed, "more"), undefined);
});

test("an addition is noticed by the caches of the objects that inherit it", () => {
  const table = dictionary(null), heir = Object.create(table), late = (object) => object.late;
  for (let i = 0; i < 4; i++) assert.equal(late(heir), undefined);
  write(table, "late", 6);
  assert.equal(late(heir), 6);
});

test("strings that spell an index reach elements of every kind", () => {
  for (const list of [[1, 2], Uint8Array.of(1, 2), (function (a, b) { return arguments })(1, 2)]) {
    write(list, "1", 3);
    assert.deepEqual(["0", "1", "2", "-0", "2147483648"].map((key) => read(list, key)), [1, 3, undefined, undefined, undefined]);
  }
});
