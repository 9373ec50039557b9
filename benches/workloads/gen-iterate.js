// A generator resumed by `for-of` and by hand.
function* range(end) {
  for (let i = 0; i < end; i++) yield i;
}
measure(() => {
  let sum = 0;
  for (const n of range(30000)) sum += n;
  const numbers = range(30000);
  for (let step = numbers.next(); !step.done; step = numbers.next()) sum += step.value;
  return sum;
}, 899970000);
