// Whatever a source can count is right on both sides of the width of the field that holds it, or is refused.

const list = (count, item, separator = ",") => Array.from({ length: count }, (_, index) => item(index)).join(separator);
const names = (count) => list(count, (index) => `v${index}`);

function show(what, work) {
  try {
    console.log(what, work());
  } catch (error) {
    console.log(what, error.name);
  }
}

for (const count of [255, 256, 257, 65535, 65536, 65537]) {
  const last = count - 1;
  const numbers = list(count, (index) => index);
  show(`${count} arguments`, () => Function("f", `var n = ${last}; return f(${numbers.replace(/\d+$/, "n")})`)((...all) => all[last]));
  show(`${count} slots`, () => Function(`let ${names(count)}; eval(""); v${last} = 1; return () => [v0, v${last} + 1]`)()());
  show(`${count} constants`, () => Function(`var a; ${list(count, (index) => `a = ${index}.5`, ";")}; return a`)());
  show(`${count} functions`, () => Function(`return [${list(count, (index) => `() => ${index}`)}]`)()[last]());
  show(`${count} properties`, () => Function(`return { ${list(count, (index) => `p${index}: ${index}`)} }`)()[`p${last}`]);
  show(`${count} cases`, () => Function("a", `switch (a) { ${list(count, (index) => `case ${index}: return ${index}`, ";")} }`)(last));
  show(`${count} instructions to jump`, () => Function("a", `for (var n = 0; a--; ) { ${"n++;".repeat(count)} } return n`)(2));
  show(`${count} lines and columns`, () => eval(`${"\n".repeat(count)}${" ".repeat(count)}Error()`).stack.match(/(\d+:\d+)\)?$/m)[1]);
  show(`${count} repeats`, () => RegExp(`^(?:a|bc){${count}}b{${count}}$`).test("a".repeat(count) + "b".repeat(count)));
  show(`${count} groups`, () => RegExp(`${"()".repeat(last)}(a)\\${count}`).exec("aa")[count]);
}

for (const count of [64900, 65000, 65531, 65536, 65537]) {
  show(`${count} parameters`, () => Function(names(count), `return v${count - 1}`)(...Array(count).keys()));
}
for (const depth of [249, 250, 260]) {
  const call = `f(${"0,".repeat(255)}`;
  show(`${depth} calls in registers`, () => Function("f", `return ${call.repeat(depth)}1${")".repeat(depth)}`)((...all) => all[255]));
}
show("keys before a rest", () => Function("o", `var { ${list(65537, (index) => `p${index}: a`)}, ...rest } = o; return rest`)({ q: 1 }));
show("300 contexts", () => Function(`${list(300, (index) => `return (v${index} => {`, "")} eval(""); return v0 ${list(300, (index) => `})(${300 - index})`, "")}`)());
show("extreme cases", () => Function("a", "switch (a) { case -2147483648: return 1; case 2147483647: return 2; case 0: return 3 }")(2147483647));
show("cases at the top", () => [2147483647, -2147483648].map(Function("a", "switch (a) { case 2147483645: case 2147483646: case 2147483647: return 1 }")));
for (const count of [2 ** 32 - 1, 2 ** 32, 2 ** 32 + 1, 2 ** 53 - 1, 2 ** 53]) {
  show(`counts of ${count}`, () => [RegExp(`a{${count}}`).test("aa"), RegExp(`^(?:a|bc){0,${count}}$`).test("aa")]);
}
