// From the arguments of `spawn` and its relatives to the plan that `native/children` takes.

const { codedError, invalidArgType, invalidArgValue, notProvided } = require("internal/errors");
const { signalNumber, systemError } = require("internal/system_errors");
const validators = require("internal/validators");
const process = require("process");

const { validateAbortSignal, validateBoolean, validateInteger, validateNumber, validateObject, validateString } =
  validators;

const DEFAULT_MAX_BUFFER = 1024 * 1024;

const isGiven = (value) => value !== undefined && value !== null;

function textArgument(value, name) {
  validateString(value, name);
  if (value.includes("\0")) throw invalidArgValue(name, value, "must be a string without null bytes");
  return value;
}

/** Tells the list of arguments from the options, since either may be left out. */
function argumentsAndOptions(args, options) {
  if (isGiven(args) && typeof args !== "object") throw invalidArgType("args", "object", args);
  const given = Array.isArray(args) || !isGiven(args) ? { args: args ?? [], options } : { args: [], options: args };
  given.options ??= {};
  validateObject(given.options, "options");
  return given;
}

/** Inherited properties count, as they do in node. */
function environmentPairs(env) {
  const pairs = [];
  for (const name in env) {
    if (env[name] !== undefined) pairs.push(textArgument(`${name}=${env[name]}`, `options.env['${name}']`));
  }
  return pairs;
}

/** "pipe", "ignore" or a descriptor. */
function channelFor(choice, index) {
  if (!isGiven(choice)) return index < 3 ? "pipe" : "ignore";
  if (choice === "pipe" || choice === "overlapped") return "pipe";
  if (choice === "ignore") return choice;
  if (choice === "inherit") return index;
  if (choice === "ipc") throw notProvided("A channel for messages to a child process");
  const fd = typeof choice === "object" ? (choice.fd ?? require("internal/pipes").descriptorOf(choice)) : choice;
  if (Number.isInteger(fd) && fd >= 0 && fd < 2 ** 31) return fd;
  if (typeof choice !== "string") throw invalidArgValue("stdio", choice);
  throw codedError(TypeError, "ERR_INVALID_SYNC_FORK_INPUT", `Incorrect value for stdio stream: ${choice}`);
}

function channelsFor(stdio) {
  const isShorthand = ["pipe", "overlapped", "ignore", "inherit"].includes(stdio);
  if (!isShorthand && !Array.isArray(stdio)) throw invalidArgValue("stdio", stdio);
  const choices = isShorthand ? [stdio, stdio, stdio] : stdio;
  return Array.from({ length: Math.max(choices.length, 3) }, (_, index) => channelFor(choices[index], index));
}

function validateOptions(options) {
  if (isGiven(options.detached)) validateBoolean(options.detached, "options.detached");
  if (isGiven(options.uid)) validateInteger(options.uid, "options.uid", 0, 2 ** 31 - 1);
  if (isGiven(options.gid)) validateInteger(options.gid, "options.gid", 0, 2 ** 31 - 1);
  if (isGiven(options.timeout)) validateInteger(options.timeout, "timeout", 0);
  if (isGiven(options.shell) && typeof options.shell !== "boolean" && typeof options.shell !== "string") {
    throw invalidArgType("options.shell", ["boolean", "string"], options.shell);
  }
  validateAbortSignal(options.signal, "options.signal");
}

/** `spawn` gathers no output, and so does not look at this option. */
function maxBufferOf({ maxBuffer }) {
  if (isGiven(maxBuffer)) validateNumber(maxBuffer, "options.maxBuffer", 0);
  return maxBuffer ?? DEFAULT_MAX_BUFFER;
}

/** This is the only place where a shell comes in, and only for the option `shell`. */
function planFor(givenFile, givenArgs, options) {
  if (textArgument(givenFile, "file") === "") throw invalidArgValue("file", givenFile, "cannot be empty");
  validateOptions(options);
  const words = Array.from(givenArgs, (argument, index) => textArgument(`${argument}`, `args[${index}]`));
  const shell = options.shell === true ? "/bin/sh" : options.shell;
  const file = shell ? textArgument(shell, "options.shell") : givenFile;
  const cwd = isGiven(options.cwd) ? require("internal/fs/sync").pathText(options.cwd, "options.cwd") : "";
  return {
    file,
    argv0: textArgument(options.argv0 ?? file, "options.argv0"),
    args: shell ? ["-c", [givenFile, ...words].join(" ")] : words,
    env: environmentPairs(options.env || process.env),
    cwd: textArgument(cwd, "options.cwd"),
    stdio: channelsFor(options.stdio ?? "pipe"),
    detached: options.detached,
    uid: options.uid,
    gid: options.gid,
    killSignal: signalNumber(options.killSignal ?? "SIGTERM"),
  };
}

/** The error of a child that could not be run. `caller` is "spawn" or "spawnSync". */
function spawnError(errno, caller, plan) {
  return Object.assign(systemError(errno, `${caller} ${plan.file}`), { path: plan.file, spawnargs: plan.args });
}

/** The options of `exec` and `execSync`, which always use a shell. */
function withShell(command, options) {
  validateString(command, "command");
  return { ...options, shell: typeof options?.shell === "string" ? options.shell : true };
}

module.exports = { argumentsAndOptions, maxBufferOf, planFor, spawnError, withShell };
