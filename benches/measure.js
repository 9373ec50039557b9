// Runs before a workload. It does the work `ROUNDS` times, which is once unless a script before has set it, and throws
// if the result is ever wrong.
function measure(work, expected) {
  const check = (result) => {
    if (result !== expected) throw new Error(`the result is ${result}, and should be ${expected}`);
  };
  (async () => {
    for (let round = 0; round < (globalThis.ROUNDS ?? 1); round++) check(await work());
  })();
}
