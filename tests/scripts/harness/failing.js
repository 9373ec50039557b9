test("throws an error", () => {
  throw new RangeError("first");
});

test("passes", () => assert(true));

test("throws undefined", () => {
  throw undefined;
});

test("throws what has no text", () => {
  throw Object.create(null);
});

test("is rejected after a timer", async () => {
  await new Promise((resolve) => setTimeout(resolve, 1));
  throw new TypeError("late");
});

test("never settles", () => new Promise(() => {}));

test("passes after an await", async () => assert.equal(await 1, 1));

test("fails after replacing `then`", async () => {
  Promise.prototype.then = () => {};
  throw new Error("last");
});
