// `spawn` and `execFile`, and the `ChildProcess` that they give.

const EventEmitter = require("events");
const { argumentsAndOptions, maxBufferOf, planFor, spawnError } = require("internal/child_process/options");
const { abortedBy, codedError } = require("internal/errors");
const { Pipe } = require("internal/pipes");
const { signalName, signalNumber, systemError } = require("internal/system_errors");
const { validateFunction, validateInteger } = require("internal/validators");
const children = require("native/children");
const io = require("native/io");
const loop = require("native/loop");
const { clearTimeout, setTimeout } = require("native/timers");
const { nextTick } = require("process");
const { Duplex } = require("stream");

/** While a child runs, this is the key of the descriptor that becomes readable when it ends. */
const endedKey = Symbol("ended");

/** The workings of the public class, which is in `child_process`. */
class Child extends EventEmitter {
  connected = false;
  signalCode = null;
  exitCode = null;
  killed = false;

  kill(signal = "SIGTERM") {
    const number = signal === 0 ? 0 : signalNumber(signal);
    if (this[endedKey] === undefined) return false;
    const failure = require("native/signals").send(this.pid, number);
    if (failure !== 0) this.emit("error", systemError(failure, "kill"));
    else this.killed = true;
    return failure === 0;
  }

  ref() {
    if (this[endedKey] !== undefined) loop.setRef(this[endedKey], true);
  }

  unref() {
    if (this[endedKey] !== undefined) loop.setRef(this[endedKey], false);
  }

  [Symbol.dispose]() {
    if (!this.killed) this.kill();
  }
}

const sidesOf = (index) => ({ readable: index !== 0, writable: index === 0 || index > 2 });

/** The stream for a pipe to a child that could not be started. */
function deadPipe(index) {
  const stream = new Duplex({ ...sidesOf(index), read() {}, write: (chunk, encoding, callback) => callback() });
  if (index !== 0) stream.push(null);
  return stream;
}

/** Gives the child its streams. It returns the function to call once the child has ended. */
function connect(child, streams) {
  child.stdio = streams;
  [child.stdin, child.stdout, child.stderr] = streams;
  const outputs = streams.slice(1).filter(Boolean);
  let awaited = outputs.length + 1;
  function countDown() {
    if (--awaited === 0) child.emit("close", child.exitCode, child.signalCode);
  }
  for (const stream of outputs) stream.once("close", countDown).read(0);
  return (...event) => {
    child.stdin?.destroy();
    // Output that nobody reads would keep "close" from ever coming.
    nextTick(() => {
      for (const stream of outputs) {
        if (stream.listenerCount("readable") === 0) stream.resume();
      }
    });
    child.emit(...event);
    countDown();
  };
}

function awaitEnd(child, ended, finish) {
  child[endedKey] = ended;
  loop.whenReadable(ended, () => {
    child[endedKey] = undefined;
    loop.forget(ended);
    io.close(ended);
    const { code, signal } = children.reap(child.pid);
    child.exitCode = code;
    child.signalCode = signal === null ? null : signalName(signal);
    finish("exit", child.exitCode, child.signalCode);
  });
}

/** Kills a running child once its time is up, or its signal is aborted. */
function limit(child, killSignal, { timeout, signal }) {
  if (timeout > 0) {
    const timer = setTimeout(() => child.kill(killSignal), timeout);
    child.once("exit", () => clearTimeout(timer));
  }
  function abort() {
    if (child.kill(killSignal)) child.emit("error", abortedBy(signal));
  }
  if (signal?.aborted) {
    nextTick(abort);
  } else if (signal) {
    signal.addEventListener("abort", abort, { once: true });
    child.once("exit", () => signal.removeEventListener("abort", abort));
  }
}

function spawn(file, givenArgs, givenOptions) {
  const { args, options } = argumentsAndOptions(givenArgs, givenOptions);
  const plan = planFor(file, args, options);
  const started = children.spawn(plan);
  const child = new (require("child_process").ChildProcess)();
  child.spawnfile = plan.file;
  child.spawnargs = [plan.argv0, ...plan.args];
  if (typeof started === "number") {
    const finish = connect(
      child,
      plan.stdio.map((channel, index) => (channel === "pipe" ? deadPipe(index) : null)),
    );
    nextTick(() => {
      child.exitCode = started;
      finish("error", spawnError(started, "spawn", plan));
    });
    return child;
  }
  // A pipe that a child now reads must not be read here too.
  for (const shared of Array.isArray(options.stdio) ? options.stdio : []) {
    if (shared instanceof Pipe) shared.handOver();
  }
  child.pid = started.pid;
  const streams = started.pipes.map((fd, index) => (fd === undefined ? null : new Pipe(fd, sidesOf(index))));
  awaitEnd(child, started.ended, connect(child, streams));
  nextTick(() => child.emit("spawn"));
  limit(child, plan.killSignal, options);
  return child;
}

/** Gathers a stream's output, up to `maxBuffer` bytes, and gives a function that returns it. */
function gather(stream, encoding, maxBuffer, onOverflow) {
  const { Buffer } = require("buffer");
  const chunks = [];
  let size = 0;
  if (Buffer.isEncoding(encoding)) stream.setEncoding(encoding);
  stream.on("data", (chunk) => {
    const room = maxBuffer - size;
    size += Buffer.byteLength(chunk, stream.readableEncoding);
    chunks.push(size > maxBuffer ? chunk.slice(0, Math.max(room, 0)) : chunk);
    if (size > maxBuffer) onOverflow();
  });
  return () => (stream.readableEncoding ? chunks.join("") : Buffer.concat(chunks));
}

function execFile(file, ...rest) {
  const callbackIndex = rest.findIndex((argument) => typeof argument === "function");
  const callback = callbackIndex < 0 ? rest[2] : rest.splice(callbackIndex)[0];
  if (callback !== undefined && callback !== null) validateFunction(callback, "callback");
  const { args, options } = argumentsAndOptions(rest[0], rest[1]);
  const { encoding = "utf8", killSignal, timeout } = options;
  const maxBuffer = maxBufferOf(options);
  if (timeout !== undefined && timeout !== null) validateInteger(timeout, "timeout", 0);
  // The time is kept here, so that one timer both kills the child and records why.
  const child = spawn(file, args, { ...options, stdio: "pipe", timeout: undefined });
  let failure;
  let isDone = false;
  let timedOut = false;

  // The child's own children may keep its pipes open.
  function abandonOutput() {
    child.stdout.destroy();
    child.stderr.destroy();
  }

  function expire() {
    timedOut = true;
    child.kill(killSignal ?? undefined);
    abandonOutput();
  }

  const timer = timeout > 0 ? setTimeout(expire, timeout) : undefined;
  const results = ["stdout", "stderr"].map((name) =>
    gather(child[name], encoding, maxBuffer, () => {
      failure ??= codedError(RangeError, "ERR_CHILD_PROCESS_STDIO_MAXBUFFER", `${name} maxBuffer length exceeded`);
      child.kill(killSignal ?? undefined);
      abandonOutput();
    }),
  );

  function finish(code, signal) {
    if (isDone) return;
    isDone = true;
    clearTimeout(timer);
    const [stdout, stderr] = results.map((result) => result());
    const cmd = [file, ...args].join(" ");
    if (failure === undefined && code !== 0) {
      failure = Object.assign(new Error(`Command failed: ${cmd}\n${stderr}`), { code, killed: child.killed, signal });
    }
    callback?.(failure ? Object.assign(failure, { cmd, timedOut }) : null, stdout, stderr);
  }

  child.on("close", finish).on("error", (error) => {
    failure ??= error;
    abandonOutput();
    finish();
  });
  return child;
}

module.exports = { Child, execFile, spawn };
