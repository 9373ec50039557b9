test("assert", () => assert(0, "a note"));
test("equal", () => assert.equal(-0, 0));
test("deepEqual on a value", () => assert.deepEqual({ list: [1, 2] }, { list: [1, 3] }));
test("deepEqual on keys", () => assert.deepEqual({ a: 1 }, { b: 1 }));
test("throws nothing", () => assert.throws(TypeError, () => {}));
test("throws another type", () =>
  assert.throws(TypeError, () => {
    throw new RangeError("other");
  }));
test("rejects", () => assert.rejects(TypeError, Promise.resolve()));
