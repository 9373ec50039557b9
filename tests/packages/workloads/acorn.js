loadPackage("acorn/dist/acorn.js");

for (const path of ["acorn/dist/acorn.js", "lodash/lodash.js", "marked/lib/marked.umd.js"]) {
  report(path, acorn.parse(readPackage(path), { ecmaVersion: "latest" }));
}
try {
  acorn.parse("class A { #x; m() { return this.#y; } }", { ecmaVersion: "latest" });
} catch (error) {
  print(error.name, error.message);
}
