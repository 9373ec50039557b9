// The order of ticks, jobs, timers, input and output, and immediates; and the events of `process`.
const fs = require("node:fs");
const { log } = console;

Promise.resolve().then(() => log("job of the program"));
process.nextTick((a, b) => log("tick of the program", a, b), 1, 2);

process.on("uncaughtExceptionMonitor", (error, origin) => log("monitor", origin));
process.on("uncaughtException", (error, origin) => log("uncaught", error.code ?? error.message, origin));
process.on("exit", (code) => log("exit", code));
process.once("beforeExit", (code) => setImmediate(() => log("revived", code)));
process.on("beforeExit", () => log("beforeExit"));

const turn = () => new Promise(setImmediate);

async function main() {
  await new Promise((resolve) => {
    fs.stat(".", () => {
      setTimeout(() => resolve(log("timeout")));
      setImmediate(() => {
        log("first immediate");
        Promise.resolve().then(() => (log("job"), process.nextTick(log, "tick of a job"))).then(() => log("next job"));
        process.nextTick(() => (log("tick"), process.nextTick(log, "tick of a tick")));
      });
      setImmediate(log, "second immediate");
    });
  });

  let count = 0;
  await new Promise((resolve) => {
    const timer = setTimeout(() => (++count < 3 ? timer.refresh() : resolve()));
  });
  setTimeout(log, 1, "closed").close().refresh();
  setTimeout(log, 1, "disposed")[Symbol.dispose]();
  setImmediate(log, "disposed")[Symbol.dispose]();
  log(count, setTimeout(log, 1e6).unref().hasRef());

  setImmediate(() => { throw new Error("in an immediate"); });
  process.nextTick(() => { throw new Error("in a tick"); });
  await turn();
  Promise.reject(5);
  await turn();
  process.once("unhandledRejection", (reason, promise) => log("unhandled", reason, promise instanceof Promise));
  Promise.reject(6);
  await turn();

  process.removeAllListeners("warning").on("warning", (it) => log(it.name, it.message, it.code, it.detail));
  process.emitWarning("plain");
  process.emitWarning("typed", "Kind", "CODE");
  process.emitWarning("detailed", { code: "C", detail: "more" });

  const alive = setInterval(() => {}, 1e6);
  const signalled = new Promise((resolve) => process.once("SIGUSR2", (...args) => resolve(args)));
  log(process.kill(process.pid, "SIGUSR2"), await signalled);
  clearInterval(alive);
  process.on("SIGTERM", () => {});

  let input = "";
  for await (const chunk of process.stdin.setEncoding("utf8")) input += chunk;
  log(JSON.stringify(input), process.stdin.fd, process.stdin.isTTY);
}

main();
