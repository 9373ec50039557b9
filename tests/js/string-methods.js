// Where a string's storage picks the path, every path gives the same answer.

test("case conversion is the same for narrow and wide strings", () => {
  const latin1 = String.fromCharCode(...Array(256).keys());
  for (const text of [latin1, latin1.replace(/[µßÿ]/g, "")]) {
    assert.equal(text.toLowerCase() + "€", (text + "€").toLowerCase());
    assert.equal(text.toUpperCase() + "€", (text + "€").toUpperCase());
  }
  assert.equal("ΑΣ\ud800Σ".toLowerCase(), "ας\ud800σ");
});

test("localeCompare orders by letter, then accent, then case", () => {
  const words = ["_", "1", "10", "9", "a", "A", "á", "ab", "Ab", "æ", "af", "cote", "coté", "côte", "o", "ö", "ø", "ss", "ß", "st", "Z", "α"];
  assert.deepEqual(words.toReversed().sort((a, b) => a.localeCompare(b)), words);
});

test("replacements and splits handle patterns, empty strings and long subjects", () => {
  assert.equal("a-b-c".replaceAll("-", "$`$$"), "aa$ba-b$c");
  assert.equal("ab".replaceAll("", "€"), "€a€b€");
  const long = "x".repeat(300);
  assert.equal(`${long}ab${long}`.replace(/(a)b/, "[$1]"), `${long}[a]${long}`);
  assert.equal(`ab${long}`.replace("ab", () => ""), long);
  assert.equal("a".replace(/(?<n>a)/, "$<n>$<n$<"), "a$<n$<");
  assert.deepEqual("a,,b,".split(","), ["a", "", "b", ""]);
});

test("a result that is too long is a RangeError", () => {
  assert.throws(RangeError, () => "ab".repeat(2 ** 40));
  assert.throws(RangeError, () => "".padEnd(2 ** 40));
});

test("toLocaleString groups digits and rounds", () => {
  assert.equal((-1234567.8915).toLocaleString(), "-1,234,567.892");
  assert.equal((999.9996).toLocaleString() + " " + (10n ** 6n).toLocaleString(), "1,000 1,000,000");
});

test("localeCompare takes `numeric` and `sensitivity`", () => {
  const natural = (a, b) => a.localeCompare(b, undefined, { numeric: true });
  assert.deepEqual(["a10", "a2b", "b", "a02", "a", "a0"].sort(natural), ["a", "a0", "a02", "a2b", "a10", "b"]);
  const alike = (sensitivity) => ["A", "á"].map((other) => "a".localeCompare(other, "en", { sensitivity }) === 0);
  assert.deepEqual(["base", "accent", "case"].map(alike), [[true, true], [true, false], [false, true]]);
});

test("short strings are copied whole at every length", () => {
  const alphabet = "abcdefghijklmnopqrstuvwxyzàéîõü0123456789";
  const spell = (start, end) => String.fromCharCode(...Array.from({ length: end - start }, (_, i) => alphabet.charCodeAt(start + i)));
  for (let middle = 0; middle <= 20; middle++) {
    for (let end = middle; end <= middle + 20; end++) {
      const [left, right, whole] = [alphabet.slice(0, middle), alphabet.slice(middle, end), spell(0, end)];
      assert.deepEqual([left + right, [left, right].join(""), [left, "€", right].join("").replace("€", "")], [whole, whole, whole]);
      assert.deepEqual(`${left},${right},`.split(","), [spell(0, middle), spell(middle, end), ""]);
    }
  }
});

test("a template gives what a join does", () => {
  for (const part of ["", "a", "é€", "x".repeat(119), "y".repeat(200) + "z".repeat(20)]) {
    assert.equal(`${part}-${part}${1}`, [part, "-", part, 1].join(""));
  }
});
