import util, {
  callbackify,
  parseArgs,
  parseEnv,
  promisify,
  stripVTControlCharacters,
  styleText,
  types,
} from "node:util";
import { PerformanceObserver, performance } from "node:perf_hooks";
import timers, { scheduler } from "node:timers/promises";
import { channel, tracingChannel } from "node:diagnostics_channel";
import { isIP } from "node:net";

const show = (error) => console.log(error.name, error.code, error.message);

const add = (a, b, callback) => callback(a < 0 ? new Error("negative") : null, a + b);
console.log(promisify(add).name, await promisify(add)(1, 2), await promisify(setTimeout)(1, "slept"));
await promisify(add)(-1, 2).catch(show);
await new Promise((resolve) => callbackify(() => Promise.reject(0))(resolve)).then(show);

function Parent() {}
function Child() {}
util.inherits(Child, Parent);
console.log(new Child() instanceof Parent, Child.super_.name);

const values = [
  new Map(),
  new Set().values(),
  /a/,
  new Date(),
  Object(1n),
  async () => {},
  (function* () {})(),
  new Proxy({}, {}),
];
values.push(new Float32Array(), new DataView(new ArrayBuffer()), new WeakSet(), new TypeError(), Promise.resolve(), {
  __proto__: Map.prototype,
});
const tests = Object.keys(types)
  .filter((name) => name !== "isEventTarget")
  .sort();
for (const value of values) console.log(tests.filter((name) => types[name](value)).join());

const options = {
  verbose: { type: "boolean", short: "v", multiple: true },
  color: { type: "boolean", default: true },
  file: { type: "string", short: "f" },
};
for (const line of ["-vvfa b -- -c", "--file=x --no-color", "-f", "--file -v", "--verbose=1", "--other", "-x"]) {
  try {
    const config = { args: line.split(" "), options, allowPositionals: true, allowNegative: true, tokens: true };
    console.log(JSON.stringify(parseArgs(config)));
  } catch (error) {
    show(error);
  }
}
console.log(parseArgs({ args: ["-a", "--b=1", "c"], strict: false }));

console.log(parseEnv("# note\nexport B = two words # note\r\nA=\"x\\ny\"\nC='a\n#b'\nD=\n"));
const styled = styleText(["bold", "red"], `a${styleText("blue", "b", { validateStream: false })}c`, {
  validateStream: false,
});
console.log(
  JSON.stringify(styled),
  stripVTControlCharacters(`${styled}\x1b]8;;x\x07`),
  styleText("red", "no terminal"),
);
console.log(util.inspect.colors.bgGray, util.diff("abc", "axc"), util.formatWithOptions({ depth: 0 }, "%O", { a: {} }));
console.log(util.getSystemErrorName(-2), util.debuglog("none").enabled, util.getCallSites(1)[0].lineNumber);
util.inspect.defaultOptions.depth = 0;
console.log({ a: { b: 1 } }, util.inspect.defaultOptions.depth);
util.inspect.defaultOptions = { depth: 2 };

console.log(await timers.setTimeout(1, "a"), await timers.setImmediate("b"), await scheduler.yield());
await timers.setTimeout(1e6, "never", { signal: AbortSignal.timeout(1) }).catch(show);
for await (const value of timers.setInterval(1, "tick")) {
  console.log(value);
  break;
}

const observed = new Promise((resolve) => new PerformanceObserver(resolve).observe({ type: "measure" }));
performance.mark("start", { startTime: 1 });
performance.mark("end", { startTime: 4, detail: [1] });
console.log(performance.measure("span", "start", "end").duration, performance.getEntriesByName("end")[0].detail);
performance.clearMarks("start");
console.log(
  (await observed).getEntries().map(({ name }) => name),
  performance.getEntries().length,
);

channel("news").subscribe(console.log);
channel("news").publish("hello");
const tracing = tracingChannel("work");
tracing.subscribe({ start: () => console.log("start"), asyncEnd: console.log });
await tracing.tracePromise(async () => 7);
console.log(["1.2.3.4", "1.2.3.04", "::", "::ffff:1.2.3.4", "1::2::3", "fe80::1%eth0", "1:2:3:4:5:6:7"].map(isIP));
