// Callbacks from built-ins.
const numbers = Array.from({ length: 1000 }, (_, i) => i);
measure(() => {
  let sum = 0;
  for (let round = 0; round < 30; round++) {
    sum += numbers.map((n) => n + round).filter((n) => n % 2 === 0).reduce((a, b) => a + b, 0);
  }
  return sum;
}, 7710000);
