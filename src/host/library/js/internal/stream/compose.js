// Making one duplex of other things: `Duplex.from` and `compose`.

const { AbortError, invalidArgType, invalidArgValue, invalidReturnValue, missingArgs } = require("internal/errors");
const { Duplex, PassThrough } = require("internal/stream/duplex");
const { from } = require("internal/stream/iteration");
const { destroyAny } = require("internal/stream/lifetime");
const { isIterable, runPipeline } = require("internal/stream/pipeline");
const {
  finished,
  hasReadableSide,
  hasWritableSide,
  isReadable,
  isStream,
  isWebStream,
  isWritable,
} = require("internal/stream/status");

/** A duplex that writes to `writable` and reads from `readable`. Either may be missing. */
function join(writable, readable) {
  const duplex = new Duplex({
    readable: Boolean(isReadable(readable)),
    writable: Boolean(isWritable(writable)),
    readableObjectMode: Boolean(readable?.readableObjectMode),
    writableObjectMode: Boolean(writable?.writableObjectMode),
  });
  const onOver = (error) => error && duplex.destroy(error);
  if (duplex.writable) {
    finished(writable, { readable: false }, onOver);
    duplex._write = (chunk, encoding, callback) => {
      if (writable.write(chunk, encoding)) callback();
      else writable.once("drain", callback);
    };
    duplex._final = (callback) => finished(writable.end(), { readable: false }, callback);
  }
  if (duplex.readable) {
    finished(readable, { writable: false }, onOver);
    readable.pause();
    readable.on("data", (chunk) => duplex.push(chunk) || readable.pause());
    readable.on("end", () => duplex.push(null));
    duplex._read = () => readable.resume();
  }
  duplex._destroy = (given, callback) => {
    const isWhole = duplex.readableEnded && duplex.writableFinished;
    const error = given ?? (isWhole ? null : new AbortError());
    if (error) [writable, readable].forEach((stream) => destroyAny(stream, error));
    callback(error);
  };
  return duplex;
}

const readOnly = (iterable) => from(Duplex, iterable, { objectMode: true, writable: false });

/** `body` takes an async iterable of what is written. It gives what can be read, or a promise for when it has done. */
function fromFunction(body, name) {
  const { AbortController } = require("internal/abort");
  const controller = new AbortController();
  const input = new PassThrough({ objectMode: true, highWaterMark: 1 });
  input.on("close", () => input.readableEnded || controller.abort());
  // A function that stops reading early has not failed.
  const result = body(input.iterator({ destroyOnReturn: false }), { signal: controller.signal });
  if (isStream(result) && hasWritableSide(result)) return result;
  if (isIterable(result)) {
    const output = readOnly(result).on("end", () => input.resume());
    return join(input, output);
  }
  if (typeof result?.then !== "function")
    throw invalidReturnValue("Iterable, AsyncIterable or AsyncFunction", name, result);
  const duplex = join(input, undefined);
  const completion = Promise.resolve(result).then((value) => {
    if (value !== undefined && value !== null) throw invalidReturnValue("nully", name, value);
    input.resume();
  });
  completion.catch((error) => duplex.destroy(error));
  duplex._final = (callback) => {
    input.end();
    completion.then(() => callback(), callback);
  };
  return duplex;
}

/** `Duplex.from`. Errors call `source` by `name`. */
function duplexFrom(source, name) {
  if (isStream(source)) {
    if (hasReadableSide(source) && hasWritableSide(source)) return source;
    return hasReadableSide(source) ? join(undefined, source) : join(source, undefined);
  }
  if (isWebStream(source)) return duplexFrom(require("internal/stream/web").fromAnyWeb(source), name);
  if (typeof source === "function") return fromFunction(source, name);
  if (isIterable(source)) return readOnly(source);
  if (typeof source?.arrayBuffer === "function") return duplexFrom(source.arrayBuffer(), name);
  if (typeof source?.then === "function") {
    async function* settled() {
      const value = await source;
      if (value !== undefined && value !== null) yield value;
    }
    return readOnly(settled());
  }
  if (typeof source?.writable === "object" || typeof source?.readable === "object") {
    const side = (part) => (!part || isStream(part) ? part : duplexFrom(part, name));
    return join(side(source.writable), side(source.readable));
  }
  const expected = [
    "Blob",
    "Stream",
    "Iterable",
    "AsyncIterable",
    "Function",
    "{ readable, writable } pair",
    "Promise",
  ];
  throw invalidArgType(name, expected, source);
}

/** `stream.compose`: a duplex that writes to the first stage of a pipeline, and reads from the last. */
function compose(...given) {
  if (given.length === 0) throw missingArgs("streams");
  const stages = given.map((stage, index) => (isStream(stage) ? stage : duplexFrom(stage, `streams[${index}]`)));
  if (stages.length === 1) return duplexFrom(stages[0], "body");
  for (const [index, stage] of stages.entries()) {
    const name = `streams[${index}]`;
    if (index < stages.length - 1 && !isReadable(stage)) throw invalidArgValue(name, given[index], "must be readable");
    if (index > 0 && !isWritable(stage)) throw invalidArgValue(name, given[index], "must be writable");
  }
  const { promise: outcome, resolve } = Promise.withResolvers();
  runPipeline(stages, resolve);
  const duplex = join(stages[0], stages.at(-1));
  if (duplex.writable) {
    // All has been written only when it has reached the last stage.
    duplex._final = (callback) => {
      stages[0].end();
      finished(stages.at(-1), { readable: false }, callback);
    };
  }
  const hasNoSide = !duplex.readable && !duplex.writable;
  outcome.then((error) => (error || hasNoSide) && duplex.destroy(error));
  return duplex;
}

module.exports = { compose, duplexFrom };
