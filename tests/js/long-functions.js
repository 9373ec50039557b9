// A long function is assembled in parts and linked in passes, and nothing shows where those meet.

const STATEMENTS = [
  (i) => `sum += ${i};`,
  (i) => `if (sum & 1) sum += 1e10 % ${i + 1}; else sum -= kept;`,
  (i) => `for (let turn = 0; turn < 2; turn++) sum ^= turn + ${i};`,
  (i) => `try { if (${i} & 8) null.x } catch { sum++ } finally { sum += 2 }`,
  (i) => `switch (sum & 3) { case 0: sum++; case 1: sum += ${i}; break; case 2: sum--; case 3: }`,
  (i) => `skip: { if (sum < 0) break skip; sum = Math.max(sum % 1000, ${i} & 7) }`,
  (i) => `let own${i} = sum;`,
];
const lines = Array.from({ length: 2100 }, (_, i) => STATEMENTS[i % STATEMENTS.length](i)).join("\n");
const start = "var sum = 0, kept = 3, unset;", result = "[sum, kept, unset, own6, own2099]";

// Inside a block it is all one part.
const expected = Function(`{ ${start} ${lines} return ${result} }`)();

test("a long function gives what one block does", () => {
  assert.deepEqual(Function(`${start} ${lines} return ${result}`)(), expected);
});

test("dead code after a long function changes nothing", () => {
  assert.deepEqual(Function(`${start} ${lines} return ${result}; ${lines.replaceAll("own", "dead")}`)(), expected);
});

test("a long eval gives what one block does", () => {
  assert.deepEqual((0, eval)(`"use strict"; ${start} ${lines} ${result}`), expected);
});

test("a long generator gives what one block does", () => {
  assert.deepEqual((0, eval)(`(function* () { ${start} ${lines} yield ${result} })`)().next().value, expected);
});

test("an error at the end of a long function has its position", () => {
  const error = assert.throws(TypeError, () => (0, eval)(`(function () { ${start} ${lines}\n  unset.late })`)());
  assert(error.stack.includes(":2101:9"), error.stack);
});
