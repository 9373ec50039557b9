// `node:vm`: code from strings, in this realm or in a new one.
//
// A context is a realm whose global object stands for a sandbox object. It has an accessor for each property that the
// sandbox had when a run last began or ended, and a proxy behind it for any that have come since.

const native = require("native/vm");
const { validateArray, validateObject, validateString } = require("internal/validators");

const errors = () => require("internal/errors");

const constants = Object.freeze({
  __proto__: null,
  USE_MAIN_CONTEXT_DEFAULT_LOADER: Symbol("vm_dynamic_import_main_context_default"),
  DONT_CONTEXTIFY: Symbol("vm_context_no_contextify"),
});

/** The `Context` of each sandbox. */
const contexts = new WeakMap();

class Context {
  /** The descriptors of the globals that the realm was made with, by name. */
  #builtins;
  /** The getter of each global that stands for a property of the sandbox, by its key. */
  #forwarded = new Map();

  /** Without a sandbox, the global object is an ordinary one and serves as its own. */
  constructor(sandbox) {
    const { realm, global } = native.createRealm();
    this.realm = realm;
    this.global = global;
    this.sandbox = sandbox ?? global;
    Object.defineProperty(global, "console", { value: silentConsole(), writable: true, configurable: true });
    if (sandbox === undefined) return;
    this.#builtins = new Set(Reflect.ownKeys(global));
    // What every object inherits must come from the new realm, and not from the sandbox's.
    const isSandboxs = (inherited, key) => Object.hasOwn(sandbox, key) || (!(key in inherited) && key in sandbox);
    const behind = new Proxy(Object.create(Object.getPrototypeOf(global)), {
      has: (inherited, key) => key in sandbox || key in inherited,
      get: (inherited, key, receiver) =>
        isSandboxs(inherited, key) ? sandbox[key] : Reflect.get(inherited, key, receiver),
      set: (inherited, key, value, receiver) => {
        if (receiver !== global) return Reflect.set(inherited, key, value, receiver);
        if (!Reflect.set(sandbox, key, value)) return false;
        this.#forward(key);
        return true;
      },
    });
    Object.setPrototypeOf(global, behind);
  }

  #forward(key) {
    const { global, sandbox } = this;
    const get = () => (sandbox[key] === sandbox ? global : sandbox[key]);
    const set = (value) => void Reflect.set(sandbox, key, value);
    const enumerable = Reflect.getOwnPropertyDescriptor(sandbox, key)?.enumerable ?? true;
    if (Reflect.defineProperty(global, key, { get, set, enumerable, configurable: true }))
      this.#forwarded.set(key, get);
  }

  /** Brings the global object up to date with the sandbox. */
  #enter() {
    for (const key of this.#forwarded.keys()) {
      if (Object.hasOwn(this.sandbox, key)) continue;
      this.#forwarded.delete(key);
      Reflect.deleteProperty(this.global, key);
    }
    for (const key of Reflect.ownKeys(this.sandbox)) {
      if (!this.#forwarded.has(key)) this.#forward(key);
    }
  }

  /** Moves to the sandbox what the code has declared or defined, and removes what it has deleted. */
  #leave() {
    const { global, sandbox } = this;
    for (const key of this.#forwarded.keys()) {
      if (Object.hasOwn(global, key)) continue;
      this.#forwarded.delete(key);
      Reflect.deleteProperty(sandbox, key);
    }
    for (const key of Reflect.ownKeys(global)) {
      if (this.#builtins.has(key) && !this.#forwarded.has(key)) continue;
      const descriptor = Reflect.getOwnPropertyDescriptor(global, key);
      if (descriptor.get !== undefined && descriptor.get === this.#forwarded.get(key)) continue;
      const isDeclared = descriptor.writable && descriptor.enumerable && typeof key === "string";
      if (isDeclared) native.loosen(this.realm, key);
      const isMoved = isDeclared
        ? Reflect.set(sandbox, key, descriptor.value)
        : Reflect.defineProperty(sandbox, key, descriptor);
      if (isMoved) this.#forward(key);
    }
  }

  run(compiled, timeout) {
    if (this.sandbox === this.global) return native.run(compiled, this.realm, timeout);
    this.#enter();
    try {
      return native.run(compiled, this.realm, timeout);
    } finally {
      this.#leave();
    }
  }
}

/** In node a new context has a console, which writes nowhere. */
function silentConsole() {
  const names = `assert clear count countReset debug dir dirxml error group groupCollapsed groupEnd info log table time
    timeEnd timeLog trace warn`;
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, () => {}]));
}

function contextOf(sandbox, name = "contextifiedObject") {
  if (!isContext(sandbox)) throw errors().invalidArgType(name, "vm.Context", sandbox);
  return contexts.get(sandbox);
}

function isContext(object) {
  if (typeof object !== "object" || object === null) throw errors().invalidArgType("object", "object", object);
  return contexts.has(object);
}

function createContext(sandbox = {}, options = {}) {
  const isOrdinary = sandbox === constants.DONT_CONTEXTIFY;
  if (!isOrdinary && isContext(sandbox)) return sandbox;
  validateObject(options, "options");
  if (options.codeGeneration?.strings === false) throw errors().notProvided("The option 'codeGeneration.strings'");
  if (options.microtaskMode !== undefined) throw errors().notProvided("The option 'microtaskMode'");
  const context = new Context(isOrdinary ? undefined : sandbox);
  contexts.set(context.sandbox, context);
  return context.sandbox;
}

/** Options may be given as just a file's name. */
function optionsOf(options = {}) {
  if (typeof options === "string") return { filename: options };
  validateObject(options, "options");
  return options;
}

function compile(code, options, defaultName, firstLine, lastLine) {
  const { filename = defaultName, lineOffset = 0, columnOffset = 0, importModuleDynamically } = options;
  if (typeof importModuleDynamically === "function") {
    // Many callers pass one in case the code has an `import()`.
    if (/\bimport\s*\(/.test(code)) throw errors().notProvided("A function as the option 'importModuleDynamically'");
  }
  return native.compile(code, filename, lineOffset, columnOffset, firstLine, lastLine);
}

function timeoutOf(options = {}) {
  validateObject(options, "options");
  if (options.breakOnSigint) throw errors().notProvided("The option 'breakOnSigint'");
  return options.timeout;
}

/** There is no cached data, which the interface allows for: none is produced, and any that is given is rejected. */
function reportOnCache(result, options) {
  if (options.cachedData !== undefined) result.cachedDataRejected = true;
  if (options.produceCachedData) result.cachedDataProduced = false;
}

class Script {
  #compiled;

  constructor(code, options) {
    code = `${code}`;
    options = optionsOf(options);
    this.#compiled = compile(code, options, "evalmachine.<anonymous>");
    this.sourceMapURL = /\/\/[#@] sourceMappingURL=(\S+)\s*$/.exec(code)?.[1];
    reportOnCache(this, options);
  }

  runInThisContext(options) {
    return native.run(this.#compiled, undefined, timeoutOf(options));
  }

  runInContext(sandbox, options) {
    return contextOf(sandbox).run(this.#compiled, timeoutOf(options));
  }

  runInNewContext(sandbox, options) {
    const settings = { codeGeneration: options?.contextCodeGeneration, microtaskMode: options?.microtaskMode };
    return this.runInContext(createContext(sandbox, settings), options);
  }

  createCachedData() {
    return require("buffer").Buffer.alloc(0);
  }
}

const createScript = (code, options) => new Script(code, options);

function runInThisContext(code, options) {
  return new Script(code, options).runInThisContext(optionsOf(options));
}

function runInContext(code, sandbox, options) {
  contextOf(sandbox);
  return new Script(code, options).runInContext(sandbox, optionsOf(options));
}

function runInNewContext(code, sandbox, options) {
  return new Script(code, options).runInNewContext(sandbox, optionsOf(options));
}

function compileFunction(code, parameters = [], options = {}) {
  validateString(code, "code");
  validateArray(parameters, "params");
  parameters.forEach((name, index) => validateString(name, `params[${index}]`));
  validateObject(options, "options");
  const { parsingContext, contextExtensions = [] } = options;
  validateArray(contextExtensions, "options.contextExtensions");
  contextExtensions.forEach((object, index) => validateObject(object, `options.contextExtensions[${index}]`));
  // Text that would end the function early is not valid as a function's body alone.
  const scopes = contextExtensions.map((_, index) => `with (arguments[${index}]) `).join("");
  const firstLine = `(function () { ${scopes}return function (${parameters.join(", ")}) {`;
  const compiled = compile(code, options, "", firstLine, "} })");
  Function(...parameters, code.replace(/^#!/, "//"));
  const context = parsingContext === undefined ? undefined : contextOf(parsingContext, "options.parsingContext");
  const made = (context === undefined ? native.run(compiled) : context.run(compiled))(...contextExtensions);
  reportOnCache(made, options);
  return made;
}

async function measureMemory() {
  throw errors().notProvided("vm.measureMemory");
}

module.exports = {
  Script,
  compileFunction,
  constants,
  createContext,
  createScript,
  isContext,
  measureMemory,
  runInContext,
  runInNewContext,
  runInThisContext,
};
