// Array and object patterns, with defaults and a rest.
function swap([a, b], { scale = 2, offset }) {
  return [b * scale, a + offset];
}
measure(() => {
  let sum = 0;
  for (let i = 0; i < 20000; i++) {
    const [x, y] = swap([i, 1], { offset: 3 });
    const [first, ...others] = [x, y, i];
    sum += first + others.length;
  }
  return sum;
}, 80000);
