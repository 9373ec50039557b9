// What oxc gets wrong comes out right: at the top level, in a function that is compiled later, and in a long source.

const padding = `/*${" ".repeat(200)}*/`;
const places = [
  (code) => `(function () { ${code} })()`,
  (code) => `function later() { ${code}\n${padding} } later()`,
  (code) => `function later() { ${code}\n${padding} } later() /*${" ".repeat(300000)}*/`,
];

function gives(expected, code) {
  test(code, () => {
    for (const place of places) assert.deepEqual((0, eval)(place(code)), expected);
  });
}

function refuses(code) {
  test(`${code} is refused`, () => {
    for (const place of places) assert.throws(SyntaxError, () => (0, eval)(place(code)));
  });
}

gives(3, "var async = (a, b) => a + b, list = [1, 2]; return async(...list)");
gives("function", "var async = (a) => a, list = [async (...list) => await list]; return typeof async(...list)");
gives([2, "let++", { let: 2 }], "var let = 1; let++; return [let, 'let++', { let }]");
gives([2, 5], "var let = 1, le_ = 5; let: for (;;) { let++; break let } return [let, le_]");
gives(2, "var let = 1; let++; return eval('let')");
gives("let", "var let; let = () => {}, 0; return let.name");
gives("() => { let++ }", "return String(() => { let++ })");
gives(7, "function* g() { for (var a = yield in {}); return a } var it = g(); it.next(); return it.next(7).value");
gives(2, "var yield; for (yield of [1, 2]); return yield");

const rounded = 2 ** 64 + 4096;
gives([rounded, rounded, -rounded], "return [0x10000000000000801, 02000000000000000004001, -0o2000000000000000004001]");
gives([String(rounded)], "return Object.keys({ 0x1_0000_0000_0000_0801: 1 })");
gives(1, `var { 0x10000000000000801: found } = { [${rounded}]: 1 }; return found`);
gives(1, `return class { static 0x10000000000000801 = 1 }[${rounded}]`);
gives(true, String.raw`return /^\p{WSpace}\P{WSpace}$/v.test("\x85a")`);

refuses("a ?? (b) || c");
refuses("(a) && b ?? c");
refuses("({ get size(...rest) {} })");
refuses("class A { default m() {} }");
refuses("'use strict'; let++");
