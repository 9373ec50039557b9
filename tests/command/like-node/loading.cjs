// `require`, `node:module` and `import`, on files that this program writes.

const fs = require("fs");
const Module = require("module");

const root = fs.realpathSync(".");
const files = {
  "plain.js": "exports.parent = module.parent.filename.endsWith('_.js'); exports.self = this === exports; return",
  "throws.js": "throw new Error('no')",
  "esm.mjs": "import { b } from './other.mjs'; export default 1; export let a = b;",
  "other.mjs": "export const b = 2;",
  "typeless.js": "export const c = 3;",
  "whole.mjs": "const whole = [4]; export { whole as 'module.exports' };",
  "waits.mjs": "await 0;",
  "over-waits.mjs": "import './waits.mjs';",
  "fails.mjs": "throw new RangeError('no')",
  "ring.mjs": "import './ring.cjs';",
  "ring.cjs": "try { require('./ring.mjs') } catch (error) { console.log(error.code) }",
  "note.txt": "some text",
  "hooked.js": "module.exports = 'OLD'",
  "data.json": '{ "d": 5 }',
  "babel.cjs": `var _inner = require("./inner.cjs");
    Object.keys(_inner).forEach(function (key) {
      if (key === "default" || key === "__esModule") return;
      Object.defineProperty(exports, key, { enumerable: true, get: function () { return _inner[key]; } });
    });`,
  "inner.cjs": "exports.inner = 6",
  "meta.mjs": "export const { main, url, resolve } = import.meta;",
  "extra/found.js": "module.exports = 7",
  "node_modules/p/package.json": JSON.stringify({
    exports: { "module-sync": "./sync.mjs", default: "./old.cjs" },
    imports: { "#path": "path" },
  }),
  "node_modules/p/sync.mjs": "export { sep } from '#path';",
  "node_modules/broken/package.json": "{ nope",
};
for (const [name, text] of Object.entries(files)) {
  fs.mkdirSync(`${root}/${name}`.replace(/[^/]*$/, ""), { recursive: true });
  fs.writeFileSync(name, text);
}

const load = Module.createRequire(`${root}/_.js`);
const short = (text) => text.replaceAll(root, "");
function attempt(request) {
  try {
    console.log(request, load(request));
  } catch (error) {
    console.log(request, error.name, error.code);
  }
}

console.log(require.main === module, module.id, module.loaded, module instanceof Module, Object.keys(module));
console.log(Object.keys(require), require.name, require.cache === Module._cache, Object.keys(require.extensions));
for (const request of ["./plain", "./throws", "./data", "./whole.mjs", "./waits.mjs", "./over-waits.mjs"]) attempt(request);
for (const request of ["./fails.mjs", "./none", "none", "node:none", "p/hidden", "broken", "", 1]) attempt(request);
for (const request of ["./esm.mjs", "./typeless.js", "p"]) console.log({ ...load(request) }.default, Object.keys(load(request)));
console.log(load("./esm.mjs") === load("./esm.mjs"), `${root}/throws.js` in load.cache);
console.log(load.cache[`${root}/plain.js`].parent.children.map((child) => short(child.id)));

const first = load("./plain");
delete load.cache[load.resolve("./plain")];
console.log(first === load("./plain"), load.resolve("fs"), load.resolve("node:fs"), load.resolve.paths("fs"));
console.log(load.resolve.paths("./a").map(short), short(load.resolve.paths("a")[0]), Module._nodeModulePaths("/a/node_modules/b"));
console.log(short(load.resolve("./found", { paths: ["none", "extra"] })));
module.paths.push(`${root}/extra`);
console.log(require("found"), ["fs", "node:fs", "test", "internal/errors"].map(Module.isBuiltin));

load.extensions[".txt"] = (module, file) => (module.exports = fs.readFileSync(file, "utf8"));
attempt("./note");
const { _compile } = Module.prototype;
Module.prototype._compile = function (text, file) {
  return _compile.call(this, text.replace("OLD", "NEW"), file);
};
attempt("./hooked");
const { _resolveFilename } = Module;
Module._resolveFilename = (request, ...rest) => _resolveFilename(request === "alias" ? "./data" : request, ...rest);
attempt("alias");
const made = new Module("made");
made._compile("exports.where = [__filename, __dirname]", "/some/made.js");
console.log(made.exports);

(async () => {
  const get = (name, options) => import(`${root}/${name}`, options);
  await get("ring.mjs");
  console.log((await get("babel.cjs")).inner, Object.keys(await get("inner.cjs")));
  const meta = await get("meta.mjs?a#b");
  console.log(meta.main, short(meta.url), meta === (await get("meta.mjs")), meta === (await get("meta.mjs?a#b")));
  console.log(["./none.js", "p", "fs"].map((name) => short(meta.resolve(name))));
  for (const name of ["none.mjs", "extra", "data.json"]) await get(name).catch((error) => console.log(error.code));
  console.log((await import("data:text/javascript,export { sep } from 'node:path'%3B")).sep);
  console.log((await import(`data:text/javascript;base64,${btoa("export default 8")}`)).default);
  console.log((await import("data:application/json,[9]", { with: { type: "json" } })).default);
  await import("data:text/plain,a").catch((error) => console.log(error.code));
})();
