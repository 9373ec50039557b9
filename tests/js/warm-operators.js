// A site that has settled on one kind of operand still gives the spec's result for every other.

const values = [0, -0, 3, -3, 2 ** 31, 0.5, NaN, Infinity, "", "4", true, null, undefined, { valueOf: () => 2 }];

test("a warm binary operator agrees with the generic one", () => {
  for (const operator of ["+", "-", "*", "/", "%", "<", ">=", "===", "&", ">>>"]) {
    for (const source of [`a ${operator} b`, `a ${operator} 2`, `(a * b) ${operator} a`]) {
      // An operand that is an object takes the generic path, which converts it.
      const boxed = (value) => (operator === "===" ? value : { valueOf: () => value?.valueOf() ?? value });
      const expected = Function("a", "b", `return ${source}`);
      for (const history of [[0.5, 1.5], ["a", 1]]) {
        for (const a of values) {
          const warm = Function("a", "b", `return ${source}`);
          for (const b of values) {
            warm(...history);
            assert.equal(warm(a, b), expected(boxed(a), boxed(b)), source);
          }
        }
      }
    }
  }
});

test("`typeof` can be compared by order", () => {
  for (const value of [...values, 1n, Symbol(), Object]) {
    assert.deepEqual([typeof value < "u", typeof value > "u"], [value !== undefined, value === undefined]);
  }
  assert.equal(typeof neverDeclared < "u", false);
});

test("warm charAt and charCodeAt handle wide characters and bad indices", () => {
  const characters = (index) => ["é€".charAt(index), "é€".charCodeAt(index)];
  assert.deepEqual([0, 0, 1, 2, -1].map(characters), [["é", 233], ["é", 233], ["€", 8364], ["", NaN], ["", NaN]]);
});

test("a warm pop handles holes, huge lengths and frozen arrays", () => {
  const pop = (array) => [array.pop(), array.length];
  const tall = Object.assign([], { length: 2 ** 31 });
  assert.deepEqual([[1], [1, 2], [], [1, ,], tall].map(pop), [[1, 0], [2, 1], [undefined, 0], [undefined, 1], [undefined, 2 ** 31 - 1]]);
  assert.throws(TypeError, () => pop(Object.freeze([1])));
});
