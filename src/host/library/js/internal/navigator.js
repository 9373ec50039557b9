// The global `navigator`. In a sandbox it tells nothing that `process.platform` and `process.arch` do not.

const process = require("process");

const LANGUAGES = Object.freeze([require("native/process").locale ?? "en-US"]);

class Navigator {
  constructor() {
    throw require("internal/errors").illegalConstructor();
  }

  get hardwareConcurrency() {
    return require("native/process").isSandboxed ? 1 : require("native/os").availableParallelism();
  }

  get language() {
    return LANGUAGES[0];
  }

  get languages() {
    return LANGUAGES;
  }

  get platform() {
    if (process.platform === "darwin") return "MacIntel";
    return `Linux ${process.arch === "x64" ? "x86_64" : process.arch}`;
  }

  get userAgent() {
    return `Node.js/${Number.parseInt(process.versions.node)}`;
  }
}

module.exports = { navigator: Object.create(Navigator.prototype) };
