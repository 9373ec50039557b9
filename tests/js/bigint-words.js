// Arithmetic on BigInts that fit in a word agrees with arithmetic on long ones, up to and past the word's edges.

const edges = [0n, 1n, 3n, 2n ** 31n, 2n ** 62n, 2n ** 63n - 1n, 2n ** 63n].flatMap((edge) => [edge, -edge]);
const SCALE = 2n ** 128n;

test("binary operators agree at the edges of a word", () => {
  for (const a of edges) {
    for (const b of edges) {
      const [long, other] = [a * SCALE, b * SCALE];
      const short = [a + b, a - b, a * b, a & b, a | b, a ^ b].map((result) => result * SCALE);
      assert.deepEqual(short, [long + other, long - other, long * b, long & other, long | other, long ^ other]);
      if (b !== 0n) assert.deepEqual([a / b, (a % b) * SCALE], [long / other, long % other]);
    }
    for (const distance of [-64n, -1n, 0n, 1n, 62n, 63n, 64n]) {
      assert.equal(a << distance, (a * SCALE) >> (128n - distance));
      assert.equal(a >> distance, (a * SCALE) >> (128n + distance));
    }
    assert.equal(a ** 2n, a * a);
    assert.throws(RangeError, () => a % 0n);
    assert.throws(RangeError, () => a ** -1n);
  }
});

test("unary operators and comparisons agree at the edges of a word", () => {
  for (const a of edges) {
    let [up, down] = [a, a];
    assert.deepEqual([++up, --down, -a, ~a].map((n) => n * SCALE), [a * SCALE + SCALE, a * SCALE - SCALE, a * -SCALE, -SCALE - a * SCALE]);
    for (const b of edges) assert.deepEqual([a < b, a >= b], [a * SCALE < b * SCALE, a * SCALE >= b * SCALE]);
  }
});

test("only the significant digits of a numeral count towards the size", () => {
  assert.equal(BigInt("0".repeat(11e6) + "7"), 7n);
  assert.equal("x".repeat(11e6) == 7n, false);
  assert.throws(RangeError, () => BigInt("9".repeat(11e6)));
});

test("a long numeral is read by halves", () => {
  assert.equal(BigInt(String(7n ** 12001n)), 7n ** 12001n);
  assert.equal(BigInt(`1${"0".repeat(9000)}1`), 10n ** 9001n + 1n);
});
