// The two ends of a stream's life, `_construct` and `_destroy`, and the errors that cut it short. A duplex has two
// states, and all of this goes for both.

const { streamError } = require("internal/stream/base");
const { validateAbortSignal } = require("internal/validators");
const { nextTick } = require("process");

const errors = () => require("internal/errors");

/** For each stream whose `_construct` is at work, what is to follow it: `proceed`, or `destroy` if that is set. */
const constructions = new WeakMap();

const statesOf = (stream) => [stream._writableState, stream._readableState].filter(Boolean);

function noteError(states, error) {
  if (!error) return;
  for (const state of states) state.errored ||= error;
}

function emitError(stream, error) {
  const states = statesOf(stream);
  if (states.some((state) => state.errorEmitted)) return;
  for (const state of states) state.errorEmitted = true;
  stream.emit("error", error);
}

function emitClose(stream) {
  const states = statesOf(stream);
  for (const state of states) state.closeEmitted = true;
  if (states.some((state) => state.emitClose)) stream.emit("close");
}

/** The method `destroy`. */
function destroy(error, callback) {
  const states = statesOf(this);
  if (states.some((state) => state.destroyed)) {
    if (typeof callback === "function") callback();
    return this;
  }
  noteError(states, error);
  for (const state of states) state.destroyed = true;
  const construction = constructions.get(this);
  if (construction === undefined) release(this, error, callback);
  else construction.destroy = (failure) => release(this, failure ?? error, callback);
  return this;
}

function release(stream, reason, callback) {
  let isDone = false;
  function done(error) {
    if (isDone) return;
    isDone = true;
    const states = statesOf(stream);
    noteError(states, error);
    for (const state of states) state.closed = true;
    if (typeof callback === "function") callback(error);
    nextTick(() => {
      if (error) emitError(stream, error);
      emitClose(stream);
    });
  }
  try {
    stream._destroy(reason || null, done);
  } catch (error) {
    done(error);
  }
}

/** Fails a stream. One that does not destroy itself emits the error, a tick later if `isDeferred`. */
function fail(stream, error, isDeferred = false) {
  const states = statesOf(stream);
  if (states.some((state) => state.destroyed)) return;
  if (states.some((state) => state.autoDestroy)) {
    stream.destroy(error);
  } else if (error) {
    noteError(states, error);
    if (isDeferred) nextTick(emitError, stream, error);
    else emitError(stream, error);
  }
}

/** The last step of a stream's constructor. `proceed` is called once `_construct`, if there is one, has succeeded. */
function begin(stream, options, proceed) {
  if (options?.signal) addAbortSignal(options.signal, stream);
  if (typeof stream._construct !== "function") return;
  const construction = { destroy: undefined };
  constructions.set(stream, construction);
  for (const state of statesOf(stream)) state.constructed = false;
  function done(error) {
    if (!constructions.delete(stream)) {
      fail(stream, error ?? streamError("ERR_MULTIPLE_CALLBACK"));
      return;
    }
    for (const state of statesOf(stream)) state.constructed = true;
    if (construction.destroy !== undefined) construction.destroy(error);
    else if (error) fail(stream, error, true);
    else proceed();
  }
  nextTick(() => {
    try {
      stream._construct((error) => nextTick(done, error));
    } catch (error) {
      nextTick(done, error);
    }
  });
}

/** The method `_undestroy`, which makes a stream usable again. The standard streams need it. */
function undestroy() {
  const fresh = { constructed: true, closed: false, closeEmitted: false, destroyed: false, errored: null };
  for (const state of statesOf(this)) Object.assign(state, fresh, { errorEmitted: false });
  const reading = this._readableState;
  if (reading) {
    const isOver = reading.readable === false;
    Object.assign(reading, { reading: false, ended: isOver, endEmitted: isOver });
  }
  const writing = this._writableState;
  if (writing) {
    const isOver = writing.writable === false;
    Object.assign(writing, { finalCalled: false, prefinished: false, ending: isOver, ended: isOver, finished: isOver });
  }
}

/** Destroys a stream of any make. One that has yet to finish gets an `AbortError` if no `error` is given. */
function destroyAny(stream, error) {
  const { isDestroyed, isFinished } = require("internal/stream/status");
  if (!stream || isDestroyed(stream)) return;
  const reason = error || (isFinished(stream) ? error : new (errors().AbortError)());
  if (typeof stream.destroy === "function") {
    stream.destroy(reason);
  } else if (typeof stream.close === "function") {
    stream.close();
  } else {
    nextTick(() => {
      if (reason) stream.emit("error", reason);
      nextTick(() => stream.emit("close"));
    });
  }
}

function addAbortSignal(signal, stream) {
  const { finished, requireStream } = require("internal/stream/status");
  validateAbortSignal(signal ?? null, "signal");
  requireStream(stream);
  const abort = () => stream.destroy(errors().abortedBy(signal));
  if (signal.aborted) abort();
  else finished(stream, require("internal/event_target").whenAborted(signal, abort));
  return stream;
}

/** The members that a readable and a writable stream both have. */
const sharedMembers = {
  _undestroy: undestroy,

  _destroy(error, callback) {
    callback(error);
  },

  [Symbol.for("nodejs.rejection")](error) {
    this.destroy(error);
  },

  async [Symbol.asyncDispose]() {
    const { finished } = require("internal/stream/status");
    let reason;
    if (!this.destroyed) {
      const isOver = this._readableState ? this.readableEnded : this.writableFinished;
      reason = isOver ? null : new (errors().AbortError)();
      this.destroy(reason);
    }
    const error = await new Promise((resolve) => finished(this, resolve));
    if (error && error !== reason) throw error;
  },

  get destroyed() {
    const state = this._readableState ?? this._writableState;
    return Boolean(state?.destroyed && (this._writableState ?? state).destroyed);
  },

  set destroyed(value) {
    for (const state of statesOf(this)) state.destroyed = value;
  },

  get closed() {
    return (this._readableState ?? this._writableState)?.closed ?? false;
  },

  get errored() {
    return (this._readableState ?? this._writableState)?.errored ?? null;
  },
};

module.exports = { addAbortSignal, begin, destroy, destroyAny, fail, noteError, sharedMembers, statesOf };
