// `spawnSync`, `execFileSync` and `execSync`, which hold up the event loop until the child has ended.

const { Buffer } = require("buffer");
const { argumentsAndOptions, maxBufferOf, planFor, spawnError, withShell } = require("internal/child_process/options");
const { invalidArgType } = require("internal/errors");
const { errnoOf, signalName } = require("internal/system_errors");
const children = require("native/children");
const io = require("native/io");
const { performance } = require("native/web");

function inputBytes({ input, encoding }) {
  if (input === undefined || input === null) return undefined;
  if (typeof input === "string") return Buffer.from(input, encoding === "buffer" ? undefined : encoding);
  if (ArrayBuffer.isView(input)) return input;
  throw invalidArgType("options.input", ["string", "Buffer", "TypedArray", "DataView"], input);
}

/** Feeds a running child and collects what it writes. */
class Exchange {
  /** The name of the error for which the child was killed. */
  failure = undefined;
  inputOffset = 0;
  outputSize = 0;
  hasEnded = false;

  constructor(child, plan, input, options) {
    this.child = child;
    this.killSignal = plan.killSignal;
    this.input = input;
    this.maxBuffer = options.maxBuffer;
    this.deadline = options.timeout ? performance.now() + options.timeout : Infinity;
    this.chunks = child.pipes.map((fd, index) => (fd === undefined || index === 0 ? null : []));
    this.readers = new Set(child.pipes.slice(1).filter((fd) => fd !== undefined));
    this.writers = new Set(child.pipes[0] === undefined ? [] : [child.pipes[0]]);
  }

  run() {
    const { pid, ended } = this.child;
    while (!this.hasEnded || this.readers.size > 0) {
      const readers = this.hasEnded ? [...this.readers] : [...this.readers, ended];
      for (const fd of children.wait(pid, readers, [...this.writers], this.deadline - performance.now())) {
        if (fd === ended) this.hasEnded = true;
        else if (this.writers.has(fd)) this.send(fd);
        else if (this.readers.has(fd)) this.receive(fd);
      }
      if (performance.now() >= this.deadline) this.stop("ETIMEDOUT");
    }
    this.closePipes();
    io.close(ended);
    return children.reap(pid);
  }

  send(fd) {
    try {
      if (this.input) this.inputOffset += io.writeAvailable(fd, this.input, this.inputOffset);
      if (this.inputOffset < this.input?.byteLength) return;
    } catch (error) {
      // A child need not read all that it is given.
      if (error.code !== "EPIPE") throw error;
    }
    this.writers.delete(fd);
    io.close(fd);
  }

  receive(fd) {
    const chunk = io.readAvailable(fd);
    if (chunk === null) {
      this.readers.delete(fd);
      io.close(fd);
    } else if (chunk !== undefined) {
      this.chunks[this.child.pipes.indexOf(fd)].push(chunk);
      this.outputSize += chunk.length;
      if (this.outputSize > this.maxBuffer) this.stop("ENOBUFS");
    }
  }

  stop(failure) {
    this.failure ??= failure;
    this.deadline = Infinity;
    require("native/signals").send(this.child.pid, this.killSignal);
    this.closePipes();
  }

  closePipes() {
    for (const fd of [...this.readers, ...this.writers]) io.close(fd);
    this.readers.clear();
    this.writers.clear();
  }
}

function run(file, args, options) {
  const plan = planFor(file, args, options);
  const maxBuffer = maxBufferOf(options);
  const input = inputBytes(options);
  if (input) plan.stdio[0] = "pipe";
  const child = children.spawn(plan);
  if (typeof child === "number") {
    const error = spawnError(child, "spawnSync", plan);
    return { error, status: null, signal: null, output: null, pid: 0, stdout: undefined, stderr: undefined };
  }
  const exchange = new Exchange(child, plan, input, { maxBuffer, timeout: options.timeout });
  const { code, signal } = exchange.run();
  const decode = (bytes) =>
    options.encoding && options.encoding !== "buffer" ? bytes.toString(options.encoding) : bytes;
  const output = exchange.chunks.map((chunks) => chunks && decode(Buffer.concat(chunks)));
  return {
    ...(exchange.failure && { error: spawnError(errnoOf(exchange.failure), "spawnSync", plan) }),
    status: code,
    signal: signal === null ? null : signalName(signal),
    output,
    pid: child.pid,
    stdout: output[1],
    stderr: output[2],
  };
}

function spawnSync(file, givenArgs, givenOptions) {
  const { args, options } = argumentsAndOptions(givenArgs, givenOptions);
  return run(file, args, options);
}

/** Unless `stdio` is given, what the child writes to its standard error is passed on. */
function execFileSync(file, givenArgs, givenOptions) {
  const { args, options } = argumentsAndOptions(givenArgs, givenOptions);
  const result = run(file, args, options);
  if (!options.stdio && result.stderr?.length > 0) require("process").stderr.write(result.stderr);
  if (!result.error && result.status === 0) return result.stdout;
  const complaint = result.stderr?.length > 0 ? `\n${result.stderr}` : "";
  throw Object.assign(result.error ?? new Error(`Command failed: ${[file, ...args].join(" ")}${complaint}`), result);
}

function execSync(command, options) {
  return execFileSync(command, [], withShell(command, options));
}

module.exports = { execFileSync, execSync, spawnSync };
