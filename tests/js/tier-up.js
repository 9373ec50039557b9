// A function is optimised after a hundred calls. What was made before that must carry on as if nothing had happened.

const CALLS = 250;
const repeat = (action) => Array.from({ length: CALLS }, (_, turn) => action(turn));

test("frames that are still running when the optimised code takes over catch their own exceptions", () => {
  function descend(depth, shape) {
    var step = 1;
    try {
      if (depth === CALLS) throw 0;
      descend(depth + step, shape);
    } catch (count) {
      throw count + shape.size * step;
    }
  }
  try {
    descend(0, { get size() { return 2; } });
  } catch (count) {
    assert.equal(count, 2 * (CALLS + 1));
  }
});

test("suspended frames carry on in the code that they started in", () => {
  function* scaled(n) { var factor = 2; yield n * factor; yield n + factor; }
  const started = repeat((turn) => { const generator = scaled(turn); generator.next(); return generator; });
  assert.deepEqual(started.map((generator) => generator.next().value), repeat((turn) => turn + 2));
});

test("a tagged template keeps its strings object", () => {
  function tagged() { var unused = 1 + 1, same = unused; return ((strings) => strings)`text${same}`; }
  assert.equal(new Set(repeat(tagged)).size, 1);
});

test("an error reads the same from either version, however late its stack is asked for", () => {
  function fails(user) { var self = user, count = 1; count++; return self.save(count); }
  const errors = repeat(() => assert.throws(TypeError, () => fails({})));
  assert.equal(new Set(errors.map((error) => error.stack)).size, 1);
  assert.equal(errors.at(-1).message, "self.save is not a function");
});

test("closures from both versions treat their variables alike", () => {
  function counter(start) { var step = 1, next = start + step; return () => next++; }
  assert.deepEqual(repeat(counter).map((next) => next() + next()), repeat((turn) => 2 * turn + 3));
});

test("with one side folded away, a test may have to branch the way that its opcode cannot", () => {
  assert.equal(repeat(() => { if (eval(true)) assert(true); return 1; }).at(-1), 1);
});

test("a rejected `await` assigns nothing", async () => {
  let kept = 1;
  try { kept = await Promise.reject(2); } catch {}
  assert.equal(kept, 1);
});
