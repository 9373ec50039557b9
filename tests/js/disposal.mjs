// Declarations and stacks dispose in reverse order, and keep every error.

const log = [];
const resource = (name, symbol, error) => ({
  [symbol]() {
    log.push(name);
    if (error) throw error;
  },
});
const chain = (error) => (error instanceof SuppressedError ? [error.error, ...chain(error.suppressed)] : [error]);

test("declarations are disposed of in reverse order, and every error is kept", async () => {
  async function declared() {
    using a = resource("a", Symbol.dispose, "first");
    await using nothing = null;
    await using b = resource("b", Symbol.dispose, "second");
    await using c = resource("c", Symbol.asyncDispose);
    throw "body";
  }
  assert.deepEqual(chain(await assert.rejects(SuppressedError, declared())), ["first", "second", "body"]);
  assert.deepEqual(log.splice(0), ["c", "b", "a"]);
});

test("a stack that has been moved disposes in reverse order, and keeps every error", async () => {
  log.length = 0;
  const stack = new AsyncDisposableStack();
  stack.use(resource("a", Symbol.asyncDispose, "first"));
  stack.adopt("b", (name) => log.push(name));
  stack.defer(() => Promise.reject("second"));
  const moved = stack.move();
  assert.throws(ReferenceError, () => stack.use(null));
  assert.deepEqual(chain(await assert.rejects(SuppressedError, moved.disposeAsync())), ["first", "second"]);
  assert.deepEqual(log, ["b", "a"]);
  assert.throws(TypeError, () => DisposableStack.prototype.dispose.call(moved));
});
