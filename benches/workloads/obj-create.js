// Short-lived objects from literals and a constructor.
function Point(x, y) {
  this.x = x;
  this.y = y;
}
measure(() => {
  let sum = 0;
  for (let i = 0; i < 50000; i++) {
    const line = { from: new Point(i, 1), to: new Point(2, i) };
    sum += line.from.y + line.to.x;
  }
  return sum;
}, 150000);
