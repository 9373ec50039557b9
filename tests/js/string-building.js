// Strings that share a buffer keep their own characters, whichever of them is appended to.

test("strings that branch from one another keep their own characters", () => {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;

  for (const last of ["z", "é", "€"]) {
    const pieces = ["a", "bc", "0123456789abcdef", "0123456789abcdefg", "x".repeat(9) + "y".repeat(9), "q".repeat(2000), last];
    const parts = [], kept = [];
    let text = "";
    for (let step = 0; step < 1500; step++) {
      const choice = below(400);
      const piece = choice < 2 ? pieces[5 + choice] : choice < 8 ? text.slice(-1 - below(30)) : pieces[below(5)];
      // Two strings go on from one: the side branch is made first or second.
      if (choice === 8) kept.push([text + "!", parts.join("") + "!"]);
      const longer = text + piece;
      if (choice === 9) kept.push([text + "?", parts.join("") + "?"]);
      if (choice === 10) kept.push([text, parts.join("")]);
      if (choice === 11) assert.equal({ [text]: step }[parts.join("")], step);
      text = longer;
      parts.push(piece);
    }
    kept.push([text, parts.join("")]);
    for (const [actual, expected] of kept) assert.equal(actual, expected);
  }
});

test("prefixes that are not read until the end survive several sizes of buffer", () => {
  for (const piece of ["ab", "€"]) {
    let text = "";
    const earlier = [];
    for (let count = 0; count < 1000; count++) earlier.push(text), (text += piece);
    earlier.forEach((prefix, count) => count % 37 || assert.equal(prefix + "-", piece.repeat(count) + "-"));
    assert.equal(text, piece.repeat(1000));
  }
});
