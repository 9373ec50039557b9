// Closures made, called, and writing to what they captured.
function counter(step) {
  let count = 0;
  return () => (count += step);
}
measure(() => {
  let sum = 0;
  for (let i = 0; i < 30000; i++) {
    const next = counter(i & 3);
    sum += next() + next();
  }
  return sum;
}, 135000);
