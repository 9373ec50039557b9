// Async functions that await values and one another.
async function increment(n) {
  return (await n) + 1;
}
measure(async () => {
  let count = 0;
  for (let i = 0; i < 15000; i++) count = await increment(count);
  return count;
}, 15000);
