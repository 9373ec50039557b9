// `toWeb` and `fromWeb`: node's streams as the web's, and the web's as node's.

const { AbortError, abortedBy, invalidArgType } = require("internal/errors");
const { countBytes, ignore } = require("internal/web_streams/common");
const { ReadableStream, sourceOf } = require("internal/web_streams/readable");
const { WritableStream, sinkOf } = require("internal/web_streams/writable");
const { nextTick } = require("process");
const { Duplex, Readable, Writable, finished } = require("stream");

const strategyFor = (isOfObjects, highWaterMark) => ({ highWaterMark, size: isOfObjects ? undefined : countBytes });

const asAbort = (error) =>
  error.code === "ERR_STREAM_PREMATURE_CLOSE" ? new AbortError(undefined, { cause: error }) : error;

function readableToWeb(stream, options = undefined) {
  if (typeof stream?._readableState !== "object") throw invalidArgType("streamReadable", "stream.Readable", stream);
  const isOfObjects = stream.readableObjectMode;
  const web = new ReadableStream(
    { type: options?.type, pull: () => void stream.resume(), cancel: (reason) => void stream.destroy(reason) },
    options?.strategy ?? {
      ...strategyFor(isOfObjects, stream.readableHighWaterMark),
      ...(stream.readableEncoding && { size: (text) => text.length }),
    },
  );
  const source = sourceOf(web);
  finished(stream, { writable: false }, (error) => (error ? source.fail(asAbort(error)) : source.close()));
  stream.pause().on("data", (chunk) => {
    if (source.isOpen) source.enqueue(isOfObjects || typeof chunk === "string" ? chunk : new Uint8Array(chunk));
    if (!source.wantsChunk) stream.pause();
  });
  return web;
}

function writableToWeb(stream) {
  if (typeof stream?.write !== "function") throw invalidArgType("streamWritable", "stream.Writable", stream);
  const whenDone = (start) => new Promise((resolve, reject) => start((error) => (error ? reject(error) : resolve())));
  const web = new WritableStream(
    {
      write: (chunk) => whenDone((done) => stream.write(chunk, done)),
      close: () => whenDone((done) => finished(stream.end(), { readable: false }, done)),
      abort: (reason) => void stream.destroy(reason),
    },
    { highWaterMark: stream.writableHighWaterMark },
  );
  finished(stream, { readable: false }, (error) => error && sinkOf(web).fail(asAbort(error)));
  return web;
}

/** Calls back outside the promise, so that what the callback throws is an uncaught exception. */
function report(promise, callback) {
  promise.then(
    () => nextTick(callback),
    (error) => nextTick(callback, error ?? new AbortError()),
  );
}

/** A stream of node's class `Class` that reads from `readable` and writes to `writable`, where each is given. */
function fromWeb(Class, readable, writable, options) {
  const reader = readable?.getReader();
  const writer = writable?.getWriter();
  const fail = (error) => stream.destroy(error ?? new AbortError());
  const stream = new Class({
    ...options,
    read: () => void reader.read().then(({ done, value }) => stream.push(done ? null : value), fail),
    write: (chunk, encoding, callback) => report(writer.write(chunk), callback),
    final: (callback) => report(writer.close(), callback),
    destroy(error, callback) {
      const endings = [reader?.cancel(error), error ? writer?.abort(error) : writer?.close()];
      report(Promise.allSettled(endings), () => callback(error));
    },
  });
  reader?.closed.then(ignore, fail);
  writer?.closed.then(ignore, fail);
  return stream;
}

function checkedReadable(stream, name) {
  if (sourceOf(stream) === undefined) throw invalidArgType(name, "ReadableStream", stream);
  return stream;
}

function checkedWritable(stream, name) {
  if (sinkOf(stream) === undefined) throw invalidArgType(name, "WritableStream", stream);
  return stream;
}

function duplexFromWeb(pair, options) {
  const readable = checkedReadable(pair?.readable, "pair.readable");
  return fromWeb(Duplex, readable, checkedWritable(pair.writable, "pair.writable"), {
    allowHalfOpen: false,
    ...options,
  });
}

/** For `pipeline` and `compose`, which take a stream of any kind and pass on chunks of any type. */
function fromAnyWeb(web) {
  const options = { objectMode: true };
  if (sourceOf(web) !== undefined) return fromWeb(Readable, web, undefined, options);
  if (sinkOf(web) !== undefined) return fromWeb(Writable, undefined, web, options);
  return duplexFromWeb(web, { ...options, allowHalfOpen: true });
}

/** `finished`, for a stream of the web's. */
function webFinished(web, signal, callback) {
  const { closed } = sourceOf(web) ?? sinkOf(checkedWritable(web, "stream"));
  const aborted = Promise.withResolvers();
  const abort = () => aborted.reject(abortedBy(signal));
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  const over = Promise.race([aborted.promise, closed.promise]);
  report(
    over.finally(() => signal?.removeEventListener("abort", abort)),
    callback,
  );
  return ignore;
}

module.exports = {
  duplexFromWeb,
  duplexToWeb: (stream) => ({ readable: readableToWeb(stream), writable: writableToWeb(stream) }),
  fromAnyWeb,
  readableFromWeb: (web, options) => fromWeb(Readable, checkedReadable(web, "readableStream"), undefined, options),
  readableToWeb,
  webFinished,
  writableFromWeb: (web, options) => fromWeb(Writable, undefined, checkedWritable(web, "writableStream"), options),
  writableToWeb,
};
