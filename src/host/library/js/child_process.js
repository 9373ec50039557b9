// `node:child_process`. Many packages import it and never start a child, so its parts are loaded when they are called.

const { extendLazily } = require("internal/lazy");

const asynchronous = () => require("internal/child_process/child");
const synchronous = () => require("internal/child_process/sync");

function ChildProcess() {
  return Reflect.construct(asynchronous().Child, [], new.target ?? ChildProcess);
}

extendLazily(ChildProcess, () => asynchronous().Child);

function spawn(file, args, options) {
  return asynchronous().spawn(file, args, options);
}

function execFile(file, ...rest) {
  return asynchronous().execFile(file, ...rest);
}

function exec(command, options, callback) {
  if (typeof options === "function") return exec(command, undefined, options);
  return execFile(command, [], require("internal/child_process/options").withShell(command, options), callback);
}

for (const start of [exec, execFile]) {
  function promisified(...args) {
    const { promise, resolve, reject } = Promise.withResolvers();
    promise.child = start(...args, (error, stdout, stderr) => {
      if (error) reject(Object.assign(error, { stdout, stderr }));
      else resolve({ stdout, stderr });
    });
    return promise;
  }
  Object.defineProperty(start, Symbol.for("nodejs.util.promisify.custom"), { value: promisified });
}

function fork() {
  throw require("internal/errors").notProvided("child_process.fork");
}

module.exports = {
  ChildProcess,
  exec,
  execFile,
  execFileSync: (file, args, options) => synchronous().execFileSync(file, args, options),
  execSync: (command, options) => synchronous().execSync(command, options),
  fork,
  spawn,
  spawnSync: (file, args, options) => synchronous().spawnSync(file, args, options),
};
