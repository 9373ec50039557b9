// Reads and writes of own properties.
measure(() => {
  const counter = { a: 1, b: 2, c: 3, total: 0 };
  for (let i = 0; i < 100000; i++) {
    counter.total += counter.a + counter.b;
    counter.c = counter.total - i;
  }
  return counter.c;
}, 200001);
