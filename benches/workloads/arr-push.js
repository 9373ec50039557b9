// Arrays that grow one element at a time.
measure(() => {
  let sum = 0;
  for (let round = 0; round < 100; round++) {
    const numbers = [];
    for (let i = 0; i < 1000; i++) numbers.push(i);
    sum += numbers.length + numbers[round];
  }
  return sum;
}, 104950);
