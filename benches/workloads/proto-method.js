// Calls of inherited methods, at a site that sees two shapes.
function Shape() {}
Shape.prototype.double = function () {
  return 2 * this.area();
};
function Square(side) {
  this.side = side;
}
Square.prototype = new Shape();
Square.prototype.area = function () {
  return this.side * this.side;
};
function Strip(length) {
  this.length = length;
}
Strip.prototype = new Shape();
Strip.prototype.area = function () {
  return this.length;
};
measure(() => {
  const shapes = [new Square(3), new Strip(5)];
  let sum = 0;
  for (let i = 0; i < 60000; i++) sum += shapes[i & 1].double();
  return sum;
}, 840000);
