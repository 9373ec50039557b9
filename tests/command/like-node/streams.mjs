import { once } from "node:events";
import { Duplex, PassThrough, Readable, Stream, Transform, Writable, compose, duplexPair, finished } from "node:stream";
import { buffer, json, text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";

const log = [];
const note = (...parts) => log.push(parts.join(":"));
const nameOf = (error) => error?.code ?? error?.message;

/** Runs `scene` until nothing is left to happen, and prints what it has noted, in order. */
async function play(title, scene) {
  await Promise.try(scene).then(
    (value) => value === undefined || note(JSON.stringify(value)),
    (error) => note("threw", nameOf(error)),
  );
  for (let turn = 0; turn < 8; turn++) await new Promise(setImmediate);
  console.log(`${title}: ${log.splice(0).join(" ")}`);
}

function watch(stream, name = "") {
  for (const event of ["end", "finish", "close", "drain", "pause", "resume", "pipe", "unpipe"])
    stream.on(event, () => note(name + event));
  return stream.on("error", (error) => note(`${name}error`, nameOf(error)));
}

const source = (chunks, options) =>
  new Readable({
    ...options,
    read() {
      this.push(chunks.shift() ?? null);
    },
  });
const slowSink = (options) =>
  new Writable({ ...options, write: (chunk, _, done) => setImmediate(() => done(void note("wrote", chunk))) });
const upper = () =>
  new Transform({
    transform: (chunk, _, done) => done(null, `${chunk}`.toUpperCase()),
    flush: (done) => done(null, "!"),
  });

await play("flowing", () => void watch(source(["a", "b"])).on("data", (chunk) => note(chunk.constructor.name, chunk)));
await play("sized reads", () => {
  const stream = watch(source(["abc", "de", "fghi"]));
  stream.on("readable", () => {
    for (let chunk; (chunk = stream.read(4)) !== null;) note(chunk);
  });
});
await play("a character in two chunks", () =>
  source([Buffer.of(0xe2, 0x82), Buffer.of(0xac)], { encoding: "utf8" }).toArray(),
);
await play("unshift", () => {
  const stream = new Readable({ read() {} });
  stream.push("cd");
  stream.unshift("ab");
  return [stream.readableLength, `${stream.read(3)}`, stream.isPaused(), stream.readableFlowing];
});
await play("bad pushes", () => {
  watch(new Readable()).push(1);
  const ended = watch(new Readable());
  ended.push(null);
  ended.push("x");
});
await play(
  "back pressure",
  () => void watch(source(["aa", "bb", "cc"]), "r.").pipe(watch(slowSink({ highWaterMark: 2 }), "w.")),
);
await play("cork", () => {
  const stream = watch(new Writable({ writev: (writes, done) => done(void note(writes.map(({ chunk }) => chunk))) }));
  stream.cork();
  note(
    stream.write("a", () => note("a done")),
    stream.write("b"),
    stream.writableLength,
    stream.writableCorked,
  );
  stream.end("c", (error) => note("ended", error));
});
await play(
  "write after end",
  () =>
    void watch(slowSink())
      .end()
      .write("x", (error) => note(nameOf(error))),
);
await play("a failed write", () => {
  const stream = watch(new Writable({ write: (chunk, _, done) => setImmediate(done, new Error("full")) }));
  for (const chunk of "ab") stream.write(chunk, (error) => note(chunk, nameOf(error)));
});
await play("null", () => slowSink().write(null));
await play("construct and final", () => {
  const later = (name) => (done) => setImmediate(() => done(void note(name)));
  const destroy = (error, done) => done(void note("destroy"));
  watch(slowSink({ construct: later("construct"), final: later("final"), destroy })).end("x");
});
await play("transform", () => text(source(["a", "b"]).pipe(upper())));
await play(
  "half open",
  () =>
    void watch(
      new Duplex({
        allowHalfOpen: false,
        read() {
          this.push(null);
        },
        write() {},
      }),
    ).resume(),
);
await play("leaving a loop", async () => {
  const stream = source(["a", "b"], { objectMode: true });
  for await (const chunk of stream) break;
  return stream.destroyed;
});
await play("from", async () => {
  async function* count() {
    try {
      for (let n = 0; ; n++) yield n;
    } finally {
      note("closed");
    }
  }
  return Readable.from(count())
    .drop(1)
    .filter((n) => n % 2)
    .map(async (n) => n * n, { concurrency: 2 })
    .take(3)
    .toArray();
});
await play("operators", async () => {
  const numbers = () => Readable.from([1, 2, 3]);
  const results = [numbers().reduce((a, b) => a + b), numbers().some((n) => n > 2), numbers().every((n) => n > 2)];
  return Promise.all([
    ...results,
    numbers().find((n) => n > 1),
    numbers()
      .flatMap((n) => [n, n])
      .toArray(),
  ]);
});
await play("pipeline", () => {
  async function* twice(chunks) {
    for await (const chunk of chunks) yield `${chunk}${chunk}`;
  }
  return pipeline(["a", "b"], upper(), twice, new PassThrough(), text);
});
await play("a failed pipeline", async () => {
  const stages = [
    source(["a", "b"]),
    new Transform({ transform: (chunk, _, done) => done(new Error("bad")) }),
    slowSink(),
  ];
  await pipeline(stages).catch((error) => note(nameOf(error)));
  return stages.map((stage) => stage.destroyed);
});
await play("an aborted pipeline", () => {
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  return pipeline(new PassThrough(), slowSink(), { signal: controller.signal });
});
await play("premature close", () => void finished(new PassThrough().destroy(), (error) => note(nameOf(error))));
await play("compose", () => {
  async function* brackets(chunks) {
    for await (const chunk of chunks) yield `[${chunk}]`;
  }
  return text(compose(brackets, upper()).end("a"));
});
await play("pair", async () => {
  const [left, right] = duplexPair();
  left.end('{"a":1}');
  return json(right);
});
await play("the old style", async () => {
  function Old() {
    Stream.call(this);
  }
  Object.setPrototypeOf(Old.prototype, Stream.prototype);
  const old = new Old();
  const through = old.pipe(new PassThrough());
  old.emit("data", "x");
  old.emit("end");
  return buffer(through);
});
await play("dispose", async () => {
  const stream = source(["a"]);
  await Promise.all([stream[Symbol.asyncDispose](), once(stream, "error")]);
  return [stream.closed, stream.errored.name, new Duplex() instanceof Writable, stream instanceof Writable];
});
