const vm = require("vm");

function failure(work) {
  try {
    work();
  } catch (error) {
    return [error.name, error.code];
  }
}
const place = (error) => /[\w.]+:\d+:\d+/.exec(error.stack.split("\n    at ")[1])[0];

const sandbox = { count: 1, gone: 0, Math: "mine" };
console.log(vm.isContext(sandbox), vm.createContext(sandbox) === sandbox, vm.isContext(sandbox));
vm.runInContext("count++; var a = 1; b = 2; let c = 3; this.d = 4; function read() { return [a, c, late] }", sandbox);
console.log(Object.keys(sandbox).sort(), sandbox.count, sandbox.a, sandbox.b, sandbox.c, sandbox.d);
sandbox.a = 10;
sandbox.late = 20;
console.log([...sandbox.read()], vm.runInContext("delete globalThis.gone; Math", sandbox), "gone" in sandbox);
console.log(vm.runInContext("var a; function read() { return a + 1 } read()", sandbox), sandbox.read());
console.log(vm.runInNewContext("[]") instanceof Array, Array.isArray(vm.runInNewContext("[]")));
console.log(vm.runInNewContext("[typeof require, typeof process, typeof setTimeout, typeof console].join()"));
for (const code of ["require", "eval('module')", "null.x", "let let"]) console.log(failure(() => vm.runInNewContext(code)));
console.log(failure(() => vm.runInThisContext("require")), failure(() => vm.runInContext("1", {})));
console.log(vm.runInThisContext("var shared = 5; shared"), globalThis.shared);

const script = new vm.Script("++n", "counter.js");
console.log(script.runInNewContext({ n: 1 }), script.runInNewContext({ n: 7 }));
console.log(place(vm.runInThisContext("\nnew Error", { filename: "a.js", lineOffset: 10 })));
console.log(place(vm.runInThisContext("new Error", { filename: "a.js", columnOffset: 4 })));

console.log(vm.compileFunction("return a + b + c", ["a", "b"], { contextExtensions: [{ c: 3 }] })(1, 2));
console.log(vm.compileFunction("return count", [], { parsingContext: sandbox })());
console.log(place(vm.compileFunction("\nreturn new Error", [], { filename: "f.js" })()));
console.log(failure(() => vm.compileFunction("}, function () {")));

console.log(failure(() => vm.runInNewContext("try { for (;;); } catch {} finally { for (;;); }", {}, { timeout: 5 })));
console.log(vm.runInThisContext("1", { timeout: 1e6 }), failure(() => vm.runInThisContext("1", { timeout: 0 })));
const plain = vm.createContext(vm.constants.DONT_CONTEXTIFY);
console.log(vm.runInContext("var e = 1; globalThis", plain) === plain, plain.e);
