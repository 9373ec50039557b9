// Calls that go thousands of frames deep.
function depth(n) {
  return n === 0 ? 0 : 1 + depth(n - 1);
}
measure(() => {
  let sum = 0;
  for (let i = 0; i < 30; i++) sum += depth(5000);
  return sum;
}, 150000);
