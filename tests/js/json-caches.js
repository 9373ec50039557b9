// What JSON remembers about keys and shapes never changes a result.

test("texts with similar keys survive a round trip", () => {
  for (const text of [
    '{"ab":1,"c":2}', '{"abc":1,"c":2}', '{"a":1,"c":2}', '{"c":2,"ab":1}', '{"a\\"":1}', '{"a\\\\":1}', '{"":{"":[]}}',
    '{"0":1,"x":2}', '{"__proto__":1}', '{"é":"€","€":"\\ud800"}', '[0.1,-1.5e+300,123456789012345680000,4294967296]',
  ]) {
    for (let round = 0; round < 2; round++) assert.equal(JSON.stringify(JSON.parse(text)), text);
  }
});

test("a remembered key does not excuse a bad or a repeated one", () => {
  JSON.parse('{"a\\n":1}');
  assert.throws(SyntaxError, () => JSON.parse('{"a\n":1}'));
  for (let round = 0; round < 2; round++) assert.deepEqual(JSON.parse('{"a":1,"b":2,"a":3}'), { a: 3, b: 2 });
});

test("numbers are read exactly", () => {
  assert(Object.is(JSON.parse("-0"), -0));
  assert.equal(JSON.parse("0.30000000000000004"), 0.1 + 0.2);
});

test("a wide object survives a round trip", () => {
  const wide = Object.fromEntries(Array.from({ length: 70 }, (_, index) => ["key" + index, index]));
  assert.deepEqual(JSON.parse(JSON.stringify(wide)), wide);
});

test("an object may change while it is being written", () => {
  const changing = { a: { toJSON() { delete changing.b; changing.c = 30; changing.d = 4; return 1; } }, b: 2, c: 3 };
  assert.equal(JSON.stringify(changing), '{"a":1,"c":30}');
  assert.equal(JSON.stringify({ get a() { return 1; }, b: undefined }, null, 1), '{\n "a": 1\n}');
});
