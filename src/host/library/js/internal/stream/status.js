// How far a stream has got, and waiting until it is over. The stream may be a package's own, with only some of the
// properties of node's, so a question may have the answer `null` for "it does not say".

const { streamError } = require("internal/stream/base");
const { validateAbortSignal, validateFunction, validateObject } = require("internal/validators");
const { nextTick } = require("process");

const errors = () => require("internal/errors");

const has = (stream, method) => typeof stream?.[method] === "function";

function isStream(value) {
  if (value?._readableState || value?._writableState) return true;
  return has(value, "on") && (has(value, "write") || has(value, "pipe"));
}

const WEB_STREAMS = ["ReadableStream", "WritableStream", "TransformStream", "TextDecoderStream", "TextEncoderStream"];

const isWebStream = (value) => WEB_STREAMS.includes(value?.[Symbol.toStringTag]);

function requireStream(value) {
  if (!isStream(value)) throw errors().invalidArgType("stream", ["ReadableStream", "WritableStream", "Stream"], value);
}

function hasReadableSide(stream) {
  if (!has(stream, "pipe") || !has(stream, "on")) return false;
  // A writable stream has a `pipe` too, which only fails.
  return !stream._writableState || (Boolean(stream._readableState) && stream._readableState.readable !== false);
}

function hasWritableSide(stream) {
  return (
    has(stream, "write") && has(stream, "on") && (!stream._readableState || stream._writableState?.writable !== false)
  );
}

function isDestroyed(stream) {
  if (!isStream(stream)) return null;
  return Boolean(stream.destroyed || (stream._writableState ?? stream._readableState)?.destroyed);
}

function isClosed(stream) {
  if (typeof stream.closed === "boolean") return stream.closed;
  return Boolean(stream._writableState?.closed || stream._readableState?.closed);
}

/** Whether "end" has been emitted, or nothing is left to read before it will be. */
function isReadOut(stream) {
  const state = stream._readableState;
  if (!hasReadableSide(stream) || typeof state?.endEmitted !== "boolean") return null;
  return !state.errored && (state.endEmitted || (state.ended && state.length === 0));
}

/** Whether "finish" has been emitted, or nothing is left to write before it will be. */
function isWrittenOut(stream) {
  if (!hasWritableSide(stream)) return null;
  if (stream.writableFinished === true) return true;
  const state = stream._writableState;
  if (typeof state?.finished !== "boolean") return null;
  return !state.errored && (state.finished || (state.ended && state.length === 0));
}

function isReadable(stream) {
  if (typeof stream?.readable !== "boolean") return null;
  return !isDestroyed(stream) && hasReadableSide(stream) && stream.readable && !stream._readableState?.endEmitted;
}

function isWritable(stream) {
  if (typeof stream?.writable !== "boolean") return null;
  return !isDestroyed(stream) && hasWritableSide(stream) && stream.writable && !stream._writableState?.ended;
}

const isFinished = (stream) => isStream(stream) && !isReadable(stream) && !isWritable(stream);

const isDisturbed = (stream) => Boolean(stream?.readableDidRead || stream?.readableAborted);

const errorOf = (stream) => stream?._readableState?.errored || stream?._writableState?.errored || undefined;

const isErrored = (stream) => Boolean(stream?._readableState?.errorEmitted || stream?._writableState?.errorEmitted);

/**
 * `stream.finished`: calls `callback` once, when the sides that `options` name are over, or the stream has failed. It
 * gives a function that takes its listeners off. Until then they stay, so that a late error is not an uncaught one.
 */
function finished(stream, options, callback) {
  if (arguments.length === 2) return finished(stream, {}, options);
  options ??= {};
  validateObject(options, "options");
  validateFunction(callback, "callback");
  validateAbortSignal(options.signal, "options.signal");
  if (isWebStream(stream)) return require("internal/stream/web").webFinished(stream, options.signal, callback);
  requireStream(stream);

  const awaitsEnd = options.readable ?? hasReadableSide(stream);
  const awaitsFinish = options.writable ?? hasWritableSide(stream);
  const state = stream._writableState ?? stream._readableState;
  const awaitsWhole = awaitsEnd === hasReadableSide(stream) && awaitsFinish === hasWritableSide(stream);
  /** A stream that closes by itself is not over until it has. */
  let awaitsClose = awaitsWhole && Boolean(state?.autoDestroy && state.emitClose && state.closed === false);
  let hasEnded = isReadOut(stream);
  let hasFinished = isWrittenOut(stream);
  let isSettled = false;
  let forgetSignal;

  function settle(...outcome) {
    if (isSettled) return;
    isSettled = true;
    forgetSignal?.();
    callback.apply(stream, outcome);
  }

  /** One side is over. `isOtherOver` tells of the other side, and `isOtherOpen` whether that is in use. */
  function onSideOver(isOtherOver, isOtherOpen) {
    if (stream.destroyed) awaitsClose = false;
    if (awaitsClose && !isOtherOpen) return;
    if (isOtherOver) settle();
  }

  function onEnd() {
    hasEnded = true;
    onSideOver(!awaitsFinish || hasFinished, stream.writable && !awaitsFinish);
  }

  function onFinish() {
    hasFinished = true;
    onSideOver(!awaitsEnd || hasEnded, stream.readable && !awaitsEnd);
  }

  function onClose() {
    const error = errorOf(stream);
    const lacksEnd = awaitsEnd && !hasEnded && has(stream, "pause") && hasReadableSide(stream) && !isReadOut(stream);
    const lacksFinish = awaitsFinish && !hasFinished && !isWrittenOut(stream);
    if (error && error !== true) settle(error);
    else if (lacksEnd || lacksFinish) settle(streamError("ERR_STREAM_PREMATURE_CLOSE"));
    else settle();
  }

  const listeners = [];
  if (awaitsFinish && !stream._writableState) {
    // A stream in the old style has no "finish".
    const onOldEnd = () => stream.writable || onFinish();
    listeners.push(["end", onOldEnd], ["close", onOldEnd]);
  }
  listeners.push(["end", onEnd], ["finish", onFinish], ["close", onClose]);
  if (options.error !== false) listeners.push(["error", (error) => settle(error)]);
  for (const [name, listener] of listeners) stream.on(name, listener);

  function removeListeners() {
    isSettled = true;
    forgetSignal?.();
    for (const [name, listener] of listeners) stream.removeListener(name, listener);
  }

  const isOverAlready =
    isErrored(stream) ||
    (!awaitsEnd && (hasFinished || isWritable(stream) === false)) ||
    (!awaitsFinish && (hasEnded || isReadable(stream) === false));
  const { signal } = options;
  const abort = () => {
    settle(errors().abortedBy(signal));
    removeListeners();
  };
  if (isClosed(stream) || (isOverAlready && !awaitsClose)) nextTick(onClose);
  else if (signal?.aborted) nextTick(abort);
  else if (signal !== undefined) forgetSignal = require("internal/event_target").whenAborted(signal, abort);
  return removeListeners;
}

/** `finished` as a promise. */
function whenFinished(stream, options = undefined) {
  return new Promise((resolve, reject) => {
    const removeListeners = finished(stream, options, (error) => {
      if (options?.cleanup) removeListeners();
      if (error) reject(error);
      else resolve();
    });
  });
}

module.exports = {
  finished,
  hasReadableSide,
  hasWritableSide,
  isDestroyed,
  isDisturbed,
  isErrored,
  isFinished,
  isReadable,
  isStream,
  isWebStream,
  isWritable,
  requireStream,
  whenFinished,
};
