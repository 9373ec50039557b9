// The shortcuts for plain promises give way as soon as script could tell.

const { then } = Promise.prototype;
let calls = 0;
function counting(...handlers) {
  calls++;
  return then.apply(this, handlers);
}

test("a promise's own `then` is called", async () => {
  const own = Object.assign(Promise.resolve(1), { then: counting });
  assert.deepEqual(await Promise.all([own, 2]), [1, 2]);
  assert.equal(calls, 1, "a promise's own then");
});

test("the prototype's `then` is called once it has been replaced", async () => {
  calls = 0;
  // The iteration itself replaces `then`, after the first element has taken the shortcut.
  function* elements() {
    yield 1;
    Promise.prototype.then = counting;
    yield 2;
  }
  const combined = Promise.all(elements());
  Promise.resolve().catch();
  Promise.resolve().finally();
  Promise.prototype.then = then;
  assert.equal(calls, 3, "the prototype's then");
  assert.deepEqual(await combined, [1, 2]);
});

test("a replaced Promise.resolve is called", async () => {
  const { resolve } = Promise;
  Promise.resolve = (value) => resolve.call(Promise, value * 2);
  assert.equal(await Promise.race([4]), 8);
  Promise.resolve = resolve;
});

test("a replaced species is used", () => {
  class Derived extends Promise {}
  Object.defineProperty(Promise, Symbol.species, { value: Derived });
  assert(Promise.resolve().then() instanceof Derived);
});
