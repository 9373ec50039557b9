// Element access reads a view that the buffer keeps up to date, so a warm site must see every change of length.

const read = (array, index) => array[index];
const write = (array, index, value) => (array[index] = value);
const length = array => array.length;
const warm = array => {
  for (let turn = 0; turn < 4; turn++) write(array, 0, read(array, 0) + length(array));
};

test("a warm site sees a buffer being detached", () => {
  // Small and large arrays are stored differently, and both get their buffer late.
  for (const size of [4, 5000]) {
    const array = new Int32Array(size);
    warm(array);
    const part = array.subarray(1);
    write(part, 0, 7);
    assert.equal(read(array, 1), 7);
    const moved = new Int32Array(array.buffer.transfer());
    write(array, 1, 8);
    assert.deepEqual([read(array, 1), read(part, 0), length(array), length(part)], [undefined, undefined, 0, 0]);
    assert.equal(moved[1], 7);
  }
});

test("a warm site sees a buffer being resized", () => {
  // Views that die must not take the others with them.
  const buffer = new ArrayBuffer(8, { maxByteLength: 8000 });
  const views = [];
  for (let count = 0; count < 30; count++) {
    const view = new Uint8Array(buffer, 2);
    if (count % 3 === 0) views.push(view);
  }
  const fixed = new Uint8Array(buffer, 0, 8).fill(9);
  warm(fixed);
  buffer.resize(4);
  assert.deepEqual([length(fixed), read(fixed, 0)], [0, undefined]);
  assert(views.every(view => length(view) === 2));
  buffer.resize(6000);
  assert.deepEqual([length(fixed), read(fixed, 3), read(fixed, 4)], [8, 9, 0]);
  assert(views.every(view => length(view) === 5998));
});

test("a warm site sees a shared buffer grow", () => {
  const growing = new Uint8Array(new SharedArrayBuffer(1, { maxByteLength: 4 }));
  warm(growing);
  growing.buffer.grow(4);
  assert.deepEqual([length(growing), read(growing, 3)], [4, 0]);
});

test("bulk operations convert as single stores do, also between overlapping views", () => {
  const bytes = Uint8Array.of(1, 2, 3, 4, 0, 0, 0, 0);
  new Uint16Array(bytes.buffer).set(bytes.subarray(0, 4));
  assert.equal(bytes.join(), "1,0,2,0,3,0,4,0");
  assert.equal(new Uint8ClampedArray(Int8Array.of(-1, 1)).join(), "0,1");
  assert.equal(new Int16Array(7).fill(-2, 1, 6).join(), "0,-2,-2,-2,-2,-2,0");
  const source = [1, { valueOf: () => ((source[2] = 5), 2) }, 3];
  assert.equal(new Uint8Array(source).join(), "1,2,3");
  assert.equal(Float32Array.of(NaN, 1, -Infinity, -NaN, -1).sort().join(), "-Infinity,-1,1,NaN,NaN");
});

test("an array that is too long is a RangeError", () => {
  assert.throws(RangeError, () => new Float64Array(2 ** 52));
});
