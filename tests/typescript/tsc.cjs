// node tsc.cjs TYPESCRIPT FILE...
//
// Compiles the files as one program, into `out/`. Errors in types do not stop it. In each file of the current folder
// that starts with `// sift`, the lines that tsc cannot parse are dropped first.
const fs = require("node:fs");
const [compiler, ...files] = process.argv.slice(2);
const ts = require(compiler);

const parses = (line) => ts.createSourceFile("line.ts", line, ts.ScriptTarget.ESNext).parseDiagnostics.length === 0;
for (const file of fs.readdirSync(".")) {
  const text = fs.readFileSync(file, "utf8");
  if (text.startsWith("// sift")) fs.writeFileSync(file, text.split("\n").filter(parses).join("\n"));
}

const options = {
  // Node has no decorators, and tsc leaves them as they are only for `ESNext`.
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ["lib.es5.d.ts"],
  types: [],
  outDir: "out",
};
ts.createProgram(files, options).emit();
fs.writeFileSync("out/package.json", '{ "type": "module" }');
