// Listing, copying and enumerating an object's properties.

test("a listing sees the changes that a getter makes along the way", () => {
  const changing = () => ({ get a() { delete this.b; this.c = "new"; this.late = 1; return 1; }, b: 2, c: 3 });
  assert.deepEqual(Object.values(changing()), [1, "new"]);
  assert.deepEqual(Object.entries(changing()), [["a", 1], ["c", "new"]]);
  assert.deepEqual(Object.assign({}, changing()), { a: 1, c: "new" });
});

test("a copy sees the changes that a setter makes along the way", () => {
  const source = { a: 1, b: 2, c: 3 };
  const target = { set a(_) { source.b = 20; Object.defineProperty(source, "c", { enumerable: false }); } };
  Object.assign(target, source);
  assert.equal(target.b, 20);
  assert.equal("c" in target, false);
});

test("indices come first and symbols last, whenever they were added", () => {
  const order = [];
  const recorder = new Proxy({}, { set: (_, key) => order.push(String(key)) });
  Object.assign(recorder, { [Symbol("s")]: 0, z: 0 }, { y: 0, 1: 0 });
  assert.deepEqual(order, ["z", "Symbol(s)", "1", "y"]);
});

test("the keys of a shape are shared, but the array is the caller's", () => {
  Object.keys({ p: 1 }).push("q");
  assert.deepEqual(Object.keys({ p: 1 }), ["p"]);
});

test("a spread makes plain properties, and shares nothing with its source", () => {
  const original = { ...{ a: 1, b: 2, c: 3, d: 4, e: 5, f: 6 } };
  const twin = { ...original };
  twin.f = 7;
  assert.deepEqual([original.f, twin.f], [6, 7]);
  const thawed = { ...Object.freeze(original) };
  thawed.a = thawed.g = 0;
  assert.deepEqual(thawed, { a: 0, b: 2, c: 3, d: 4, e: 5, f: 6, g: 0 });
  assert.deepEqual({ get a() {}, ...{ a: 1 } }, { a: 1 });
  assert.deepEqual({ ...Object.defineProperty({ a: 1 }, "hidden", { value: 2 }) }, { a: 1 });
});

test("a ring of prototypes, which only a proxy can close, gives each key once", () => {
  const proxy = new Proxy({ b: 1 }, { getPrototypeOf: () => middle });
  const middle = { __proto__: proxy, a: 1 }, listed = [];
  for (const key in { __proto__: middle, own: 1 }) listed.push(key);
  assert.deepEqual(listed, ["own", "a", "b"]);
});

test("for-in notices each way in which a prototype can come to have a key", () => {
  for (const change of [
    (top) => (top.late = 1),
    (top) => (top[0] = 1),
    (top) => Object.defineProperty(top, "hidden", { enumerable: true }),
    (top) => Object.setPrototypeOf(top, { far: 1 }),
  ]) {
    const top = Object.defineProperty({}, "hidden", { configurable: true }), heir = Object.create(Object.create(top));
    const count = () => {
      let keys = 0;
      for (const _ in heir) keys++;
      return keys;
    };
    assert.deepEqual([count(), count(), change(top) && count()], [0, 0, 1]);
  }
});
