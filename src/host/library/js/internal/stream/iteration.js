// From a readable stream to an async iterator, and from any iterable to a readable stream.

const { streamError } = require("internal/stream/base");
const { destroyAny } = require("internal/stream/lifetime");
const { finished } = require("internal/stream/status");
const { validateObject } = require("internal/validators");
const { nextTick } = require("process");

/** The stream is destroyed when the iteration stops, unless `options.destroyOnReturn` is false and it has not failed. */
function chunksOf(stream, options = {}) {
  validateObject(options, "options");
  const { Readable } = require("internal/stream/readable");
  const readable = typeof stream.read === "function" ? stream : Readable.wrap(stream, { objectMode: true });
  return Object.assign(readAll(readable, options.destroyOnReturn !== false), { stream: readable });
}

async function* readAll(stream, destroysOnReturn) {
  let wake;
  let isOver = false;
  let failure;
  const onReadable = () => wake?.();
  stream.on("readable", onReadable);
  const stopWatching = finished(stream, { writable: false }, (error) => {
    isOver = true;
    failure = error;
    wake?.();
  });
  try {
    for (;;) {
      const chunk = stream.destroyed ? null : stream.read();
      if (chunk !== null) yield chunk;
      else if (failure) throw failure;
      else if (isOver) return;
      else await new Promise((resolve) => (wake = resolve));
    }
  } finally {
    if ((failure || destroysOnReturn) && (!isOver || stream._readableState.autoDestroy)) {
      destroyAny(stream, null);
    } else {
      stream.removeListener("readable", onReadable);
      stopWatching();
    }
  }
}

/** `Readable.from`, which makes an instance of `Class`. A string or a buffer is one chunk. */
function from(Class, iterable, options) {
  const isWhole =
    typeof iterable === "string" || (ArrayBuffer.isView(iterable) && require("buffer").Buffer.isBuffer(iterable));
  const source = isWhole ? [iterable] : iterable;
  const isAsync = Boolean(source?.[Symbol.asyncIterator]);
  if (!isAsync && !source?.[Symbol.iterator]) {
    throw require("internal/errors").invalidArgType("iterable", "Iterable", iterable);
  }
  const iterator = isAsync ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  const stream = new Class({ objectMode: true, highWaterMark: isWhole ? 16 : 1, ...options });
  let isPulling = false;

  async function pull() {
    isPulling = true;
    try {
      let wantsMore = true;
      while (wantsMore) {
        const { value, done } = isAsync ? await iterator.next() : iterator.next();
        const chunk = !done && typeof value?.then === "function" ? await value : value;
        if (!done && chunk === null) throw streamError("ERR_STREAM_NULL_VALUES");
        wantsMore = stream.push(done ? null : chunk);
      }
    } catch (error) {
      stream.destroy(error);
    }
    isPulling = false;
  }

  async function close(error) {
    if (error && typeof iterator.throw === "function") {
      const { value, done } = await iterator.throw(error);
      await value;
      if (done) return;
    }
    await (
      await iterator.return?.()
    )?.value;
  }

  stream._read = () => {
    if (!isPulling) pull();
  };
  stream._destroy = (error, callback) => {
    close(error).then(
      () => nextTick(callback, error),
      (thrown) => nextTick(callback, thrown || error),
    );
  };
  return stream;
}

module.exports = { chunksOf, from };
