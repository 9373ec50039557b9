// Registers passed around a loop.
function fibonacci(n) {
  let a = 0;
  let b = 1;
  while (n-- > 0) {
    const next = a + b;
    a = b;
    b = next;
  }
  return a;
}
measure(() => {
  let sum = 0;
  for (let i = 0; i < 4000; i++) sum += fibonacci(40) % 1000;
  return sum;
}, 620000);
