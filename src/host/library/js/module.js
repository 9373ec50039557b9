// `node:module`. The class and the steps of loading are native, and this file adds what only some programs use.

const { Module, builtinNames, requireFor } = require("native/module");

const errors = () => require("internal/errors");

const needsPrefix = (name) => name === "test" || name.startsWith("test/");
const builtinModules = Object.freeze(builtinNames().map((name) => (needsPrefix(name) ? `node:${name}` : name)));

function isBuiltin(name) {
  if (typeof name !== "string") return false;
  return builtinModules.includes(name) || (name.startsWith("node:") && builtinModules.includes(name.slice(5)));
}

/** The path for an absolute path, a `file:` URL or the text of one; or else undefined. */
function pathOf(location) {
  if (typeof location === "string" && location.startsWith("/")) return location;
  const url = typeof location === "string" ? location : location?.href;
  if (typeof url !== "string" || !url.startsWith("file:")) return undefined;
  // Nearly every caller passes `import.meta.url`, which seldom needs the parser.
  return /^file:\/\/\/[^%?#\\]*$/.test(url) ? url.slice("file://".length) : require("url").fileURLToPath(url);
}

function createRequire(filename) {
  const path = pathOf(filename);
  if (path === undefined) {
    throw errors().invalidArgValue(
      "filename",
      filename,
      "must be a file URL object, file URL string, or absolute path string",
    );
  }
  // Specifiers are resolved from a file, so a folder is given a made-up one.
  const module = new Module(path.endsWith("/") ? `${path}noop.js` : path);
  module.filename = module.id;
  module.paths = Module._nodeModulePaths(module.path);
  return requireFor(module);
}

/** The `package.json` of a package, or the nearest one above a path. */
function findPackageJSON(specifier, base) {
  const path = require("path");
  const { existsSync } = require("fs");
  const from = pathOf(base) ?? path.resolve("noop.js");
  const file = pathOf(specifier) ?? (/^\.\.?(\/|$)/.test(specifier) ? path.resolve(from, "..", specifier) : undefined);
  if (file === undefined) {
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    const folders = Module._nodeModulePaths(path.dirname(from));
    const found = folders.map((folder) => path.join(folder, name, "package.json")).find((file) => existsSync(file));
    if (found !== undefined) return found;
    throw errors().codedError(Error, "ERR_MODULE_NOT_FOUND", `Cannot find package '${name}' imported from ${from}`);
  }
  for (let folder = file; ; folder = path.dirname(folder)) {
    const candidate = path.join(folder, "package.json");
    if (existsSync(candidate)) return candidate;
    if (folder === "/") return undefined;
  }
}

/** The file that `request` names in the first of `folders` to have it, or false. */
function _findPath(request, folders) {
  const relative = request.startsWith("/") ? request : `./${request}`;
  try {
    return Module._resolveFilename(relative, undefined, false, { paths: folders ?? [] });
  } catch (error) {
    if (error.code === "MODULE_NOT_FOUND") return false;
    throw error;
  }
}

const wrapper = ["(function (exports, require, module, __filename, __dirname) { ", "\n});"];
const compileCacheStatus = Object.freeze({ FAILED: 0, ENABLED: 1, ALREADY_ENABLED: 2, DISABLED: 3 });

const absent = (name) => require("internal/absent").refusal(`module.${name}`);

module.exports = Object.assign(Module, {
  Module,
  SourceMap: absent("SourceMap"),
  _cache: Module._cache,
  _extensions: Module._extensions,
  _findPath,
  _load: Module._load,
  _nodeModulePaths: Module._nodeModulePaths,
  _pathCache: Object.create(null),
  _resolveFilename: Module._resolveFilename,
  _resolveLookupPaths: Module._resolveLookupPaths,
  builtinModules,
  constants: Object.freeze({ compileCacheStatus }),
  createRequire,
  // Node's cache of compiled code is optional, and its interface has a way to say that there is none.
  enableCompileCache: () => ({ status: compileCacheStatus.DISABLED, message: "Use the flag --cache-dir" }),
  findPackageJSON,
  findSourceMap: () => undefined,
  flushCompileCache() {},
  getCompileCacheDir: () => undefined,
  getSourceMapsSupport: () => ({ enabled: false, nodeModules: false, generatedCode: false }),
  globalPaths: [],
  isBuiltin,
  register: absent("register"),
  registerHooks: absent("registerHooks"),
  setSourceMapsSupport: absent("setSourceMapsSupport"),
  stripTypeScriptTypes: absent("stripTypeScriptTypes"),
  syncBuiltinESMExports: absent("syncBuiltinESMExports"),
  wrap: (text) => Module.wrapper[0] + text + Module.wrapper[1],
  wrapper,
});
