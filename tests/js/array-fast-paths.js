// An array method gives the same result for a plain array as for one that it must treat by the letter of the spec.

const show = value => Array.isArray(value)
  ? `[${value.length}:${Object.keys(value).map(key => key + "=" + show(value[key]))}]`
  : Object.is(value, -0) ? "-0" : typeof value + " " + String(value);

test("a plain array and a proxy for one give the same results", () => {
  const samples = [
    () => [],
    () => [3, , "a", undefined, -0, NaN, 10, 2.5, null, 3, 1n],
    () => [10, -1, 9, 1, -10, 100, 2147483647, -2147483648, 0],
    () => Array.from({ length: 40 }, (_, index) => (index * 7) % 11),
  ];
  const calls = [
    ["pop"], ["shift"], ["push", 1, 2], ["unshift", 1, 2], ["reverse"], ["sort"], ["join", "-"], ["fill", 7, 1, -1],
    ["splice", 0, 3], ["splice", 1, 1, "x", "y"], ["splice", -2], ["splice", 0, 2, "x"], ["slice", 1, -1],
    ["copyWithin", 2, 0, 5], ["concat", [1, , 2], 3, {}], ["indexOf", 0], ["indexOf", NaN], ["indexOf", undefined],
    ["indexOf", 6 / 2], ["indexOf", 1n], ["lastIndexOf", 3], ["lastIndexOf", 3, -3], ["includes", NaN],
    ["includes", undefined], ["includes", "a", 3], ["map", x => x], ["filter", x => x], ["toSorted"],
  ];
  for (const sample of samples) {
    for (const [name, ...items] of calls) {
      const plain = sample(), hidden = sample();
      const proxy = new Proxy(hidden, {});
      assert.equal(show(plain[name](...items)), show(proxy[name](...items)), name);
      assert.equal(show(plain), show(hidden), name);
    }
  }
});

test("an argument's conversion may change the array after its length has been read", () => {
  const shrinking = array => ({ valueOf() { array.length = 1; return 0; } });
  let array = [1, 2, 3];
  assert.equal(show(array.slice(shrinking(array))), show([1, , ,]));
  array = [1, 2, 3];
  assert.equal(array.includes(undefined, shrinking(array)), true);
  array = [1, 2, 3];
  assert.equal(show(array.fill(9, shrinking(array))), show([9, 9, 9]));
});

test("a comparator may change the array, and one that makes no sense still leaves a permutation", () => {
  let array = [3, 1, 2];
  assert.equal(array.sort((a, b) => (array.length = 0, a - b)).join(), "1,2,3");
  let turn = 0;
  array = Array.from({ length: 100 }, (_, index) => index).sort(() => (turn++ % 3) - 1);
  assert.equal(new Set(array).size, 100);
});

test("sorted input takes a linear number of comparisons, and any input about n log n", () => {
  const comparisons = input => { let count = 0; input.sort((a, b) => (count++, a - b)); return count; };
  assert.equal(comparisons(Array.from({ length: 256 }, (_, index) => index)), 255);
  assert.equal(comparisons(Array.from({ length: 256 }, (_, index) => -index)), 255);
  assert(comparisons(Array.from({ length: 256 }, (_, index) => (index * 101) % 256)) < 256 * 8);
});

test("an array inside itself joins as the empty string, and a failed join leaves nothing behind", () => {
  let array = [1];
  array.push(array, 2);
  assert.equal(String(array), "1,,2");
  array = [Symbol()];
  assert.throws(TypeError, () => array.join());
  array[0] = 5;
  assert.equal(array.join(), "5");
});

test("a callback that is called often enough to be entered directly still gets what the spec gives it", () => {
  const many = Array.from({ length: 150 }, (_, index) => index);
  const sloppy = function (value, index, array, extra) {
    const before = [typeof this, arguments.length, extra];
    extra = value = array = 0;
    return index < 149 ? 0 : before;
  };
  assert.deepEqual(many.map(sloppy, 5).at(-1), ["object", 3, undefined]);
  assert.throws(URIError, () => many.forEach((value) => value === 149 && decodeURI("%")));
  assert.equal(many.reduce((sum, value) => sum + [value].reduce((a, b) => a + b, 0)), 11175);
});

test("setting the length drops elements for good", () => {
  const array = [1, 2, 3];
  array.length = 1;
  array.length = 3;
  assert.deepEqual([array.length, Object.keys(array)], [3, ["0"]]);
});

test("the default order goes by code units, however long the start that strings share", () => {
  const sorted = ["", "a", "a\0", "aaaaaaaa", "aaaaaaaab", "aaaaaaaac", "þz", "ÿ", "ÿa", "ÿz", "Āa", "€", "€a"];
  assert.deepEqual(sorted.toReversed().sort(), sorted);
});

test("a search finds the nearest match at any distance from either end", () => {
  for (const wanted of [7, 0.5, Math, "text", 7n]) {
    for (let index = 0; index < 18; index++) {
      const array = Array(20).fill(1, 3);
      array[index] = array[index + 2] = wanted;
      assert.deepEqual([array.indexOf(wanted), array.lastIndexOf(wanted), array.indexOf(wanted, index + 3)], [index, index + 2, -1]);
    }
  }
});

// This case comes last, since it turns the fast paths off for good.
test("a fast path stops being taken when what it assumes changes", () => {
  assert.throws(TypeError, () => Object.freeze([1, 2]).pop());
  Array.prototype[1] = "inherited";
  assert.equal([0, , 2].indexOf("inherited"), 1);
  assert.equal(Object.hasOwn([0, , 2].slice(), 1), true);
  Array.prototype.length = 0;
  Object.prototype[Symbol.isConcatSpreadable] = false;
  assert.equal([1].concat([2, 3]).length, 2);
  delete Object.prototype[Symbol.isConcatSpreadable];
  class Special extends Array {}
  Object.defineProperty(Array, Symbol.species, { value: Special });
  assert([1].slice() instanceof Special && [1].concat() instanceof Special && [1].map(x => x) instanceof Special);
});
