// `for-of` over an array and a map.
const numbers = Array.from({ length: 1000 }, (_, i) => i);
const squares = new Map(numbers.slice(0, 200).map((n) => [n, n * n]));
measure(() => {
  let sum = 0;
  for (let round = 0; round < 60; round++) {
    for (const n of numbers) sum += n;
    for (const [n, square] of squares) sum += square - n;
  }
  return sum;
}, 187578000);
