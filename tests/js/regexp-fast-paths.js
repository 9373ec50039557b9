// An unmodified RegExp skips the spec's protocol. Whatever script changes, the result must be the protocol's.

test("the fast path and the protocol agree", () => {
  // An own property takes a RegExp off the fast path without changing what it does.
  const slow = (source, flags) => Object.assign(new RegExp(source, flags), { marked: true });
  const operations = [
    (re, s) => re.test(s),
    (re, s) => s.match(re),
    (re, s) => s.search(re),
    (re, s) => s.split(re),
    (re, s) => s.split(re, 2),
    (re, s) => s.replace(re, "[$&|$1|$2|$10|$<n>|$`|$'|$$|$]"),
    (re, s) => s.replace(re, (...all) => all.map(each => (typeof each === "object" ? each.n : each)).join()),
  ];
  for (const source of ["", "a*", "(a)|(?<n>b)", "$"]) {
    for (const flags of ["", "g", "y", "guy"]) {
      for (const subject of ["", "aab\u{1F600}a"]) {
        for (const operation of operations) {
          const [fast, general] = [new RegExp(source, flags), slow(source, flags)].map(re => {
            re.lastIndex = 1;
            return String(operation(re, subject)) + "@" + re.lastIndex;
          });
          assert.equal(fast, general);
        }
      }
    }
  }
});

test("a replacer may search too, even with the same RegExp", () => {
  const digits = /(\d)(\d)/g;
  assert.equal("12 34".replace(digits, (_, a, b) => "99".replace(digits, b) + a), "21 43");
});

test("a conversion that recompiles the RegExp comes before the search", () => {
  const recompiled = /a/;
  assert.equal("ab".replace(recompiled, { toString: () => (recompiled.compile("b"), "x") }), "ax");
});

test("a frozen global RegExp cannot be used to replace", () => {
  assert.throws(TypeError, () => "aa".replace(Object.freeze(/a/g), ""));
});

test("the legacy statics outlive a failed search, and a subclass's match unsets them", () => {
  /(b)(x)?/.test("abc");
  /(z)(z)(z)/.test("zz");
  assert.deepEqual([RegExp.$1, RegExp.$2, RegExp.$3, RegExp.leftContext, RegExp["$'"], RegExp.input], ["b", "", "", "a", "c", "abc"]);
  new (class extends RegExp {})("a").test("a");
  assert.throws(TypeError, () => RegExp.$1);
});

test("a literal is a new object each time, whatever became of the last one", () => {
  const literal = () => /a/g;
  literal().compile("b").lastIndex = 3;
  assert.equal(String(literal()) + literal().lastIndex, "/a/g0");
});

test("changes to the prototype are seen at once", () => {
  Object.defineProperty(RegExp.prototype, "global", { value: false });
  assert.equal("aa".replace(/a/g, "b"), "ba");
  RegExp.prototype.exec = () => null;
  assert.equal(/a/.test("a"), false);
  assert.deepEqual("bab".split(/a/), ["bab"]);
});
