// `pipeline`: joins streams, iterables and functions of iterables, and destroys them all if one fails.

const { abortedBy, invalidArgType, invalidReturnValue, missingArgs } = require("internal/errors");
const { streamError } = require("internal/stream/base");
const { destroyAny } = require("internal/stream/lifetime");
const { finished, hasReadableSide, isReadable, isStream, isWebStream } = require("internal/stream/status");
const { validateAbortSignal, validateFunction } = require("internal/validators");
const { nextTick } = require("process");

const isIterable = (value) =>
  typeof value?.[Symbol.asyncIterator] === "function" || typeof value?.[Symbol.iterator] === "function";

const isPrematureClose = (error) => error?.code === "ERR_STREAM_PREMATURE_CLOSE";

/** The bookkeeping of one pipeline: what it still waits for, and what it destroys on failure. */
class Pipeline {
  /** What the last stage has given, if that is an async function. */
  value;
  #callback;
  #error;
  #awaited = 0;
  #destroyers = [];
  /** These run after a success. */
  #cleanups = [];
  #forgetSignal;
  #controller;

  constructor(callback, signal) {
    this.#callback = callback;
    if (signal === undefined) return;
    const abort = () => this.fail(abortedBy(signal));
    this.#forgetSignal = require("internal/event_waiting").addAbortListener(signal, abort)[Symbol.dispose];
  }

  /** The signal for the stages that are functions. It is aborted when the pipeline is over. */
  get signal() {
    const { AbortController } = require("internal/abort");
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  /** Makes the pipeline wait for one more thing, and gives the function to call when that is over. */
  expect() {
    this.#awaited++;
    return (error) => {
      if (error) this.fail(error);
      if (--this.#awaited > 0) return;
      this.#stop();
      if (!this.#error) this.#cleanups.forEach((cleanup) => cleanup());
      nextTick(this.#callback, this.#error, this.value);
    };
  }

  fail(error) {
    // A stream that closes early is more often the effect of another's error than the cause.
    if (!this.#error || isPrematureClose(this.#error)) this.#error = error;
    this.#stop();
  }

  #stop() {
    for (const destroy of this.#destroyers.splice(0)) destroy(this.#error);
    this.#forgetSignal?.();
    this.#controller?.abort();
  }

  /** Fails the pipeline if `stream` fails. With `sides`, it is destroyed at the end unless those are over by then. */
  supervise(stream, sides, isLast) {
    const onError = (error) => {
      if (error && error.name !== "AbortError" && !isPrematureClose(error)) this.fail(error);
    };
    stream.on("error", onError);
    const cleanups = [() => stream.removeListener("error", onError)];
    if (sides !== undefined) {
      let isOver = false;
      stream.on("close", () => (isOver = true));
      cleanups.push(finished(stream, sides, (error) => (isOver = !error)));
      this.#destroyers.push((error) => {
        if (!isOver && (error || !isLast)) destroyAny(stream, error ?? streamError("ERR_STREAM_DESTROYED", "pipe"));
      });
    }
    // The caller may go on to read the last stream, and must then see its errors.
    if (isLast && isReadable(stream)) this.#cleanups.push(...cleanups);
  }

  pipe(source, destination, ends, isLast) {
    const onSourceOver = this.expect();
    const onDestinationOver = this.expect();
    source.pipe(destination, { end: false });
    if (ends && !destination._isStdio) {
      let hasEnded = false;
      const end = () => {
        hasEnded = true;
        destination.end();
      };
      if (source.readableEnded) nextTick(end);
      else source.once("end", end);
      destination.on("close", () => hasEnded || this.fail(streamError("ERR_STREAM_PREMATURE_CLOSE")));
      const cleanup = finished(destination, { readable: false, writable: true }, onDestinationOver);
      if (isLast && isReadable(destination)) this.#cleanups.push(cleanup);
    } else {
      onDestinationOver();
    }
    finished(source, { readable: true, writable: false }, (error) => {
      const state = source._readableState;
      // A source that was destroyed after it had pushed its all can still be read to its end.
      if (isPrematureClose(error) && state?.ended && !state.errored)
        source.once("end", onSourceOver).once("error", onSourceOver);
      else onSourceOver(error);
    });
  }

  async pump(iterable, destination, ends) {
    const done = this.expect();
    let wake;
    let isOver = false;
    let failure;
    const onDrain = () => wake?.();
    const change = () => new Promise((resolve) => (wake = resolve));
    destination.on("drain", onDrain);
    const cleanup = finished(destination, { readable: false }, (error) => {
      isOver = true;
      failure = error;
      wake?.();
    });
    try {
      if (destination.writableNeedDrain) await change();
      for await (const chunk of iterable) {
        if (!destination.write(chunk) && !isOver) await change();
        if (failure) throw failure;
      }
      if (ends && !destination._isStdio) {
        destination.end();
        while (!isOver) await change();
      }
      done(failure);
    } catch (error) {
      done(error);
    }
    cleanup();
    destination.removeListener("drain", onDrain);
  }

  /** A stream of what the last stage has given, when that stage is a function. */
  conclude(result) {
    const { PassThrough } = require("internal/stream/duplex");
    const output = new PassThrough({ objectMode: true });
    if (typeof result?.then === "function") {
      const done = this.expect();
      const onFulfilled = (value) => {
        this.value = value;
        output.end(value ?? undefined);
        done();
      };
      result.then(onFulfilled, done);
    } else if (typeof result?.[Symbol.asyncIterator] === "function") {
      this.pump(result, output, true);
    } else {
      throw invalidReturnValue("AsyncIterable or Promise", "destination", result);
    }
    this.supervise(output, { readable: false, writable: true }, true);
    return output;
  }
}

function asIterable(source) {
  if (isIterable(source)) return source;
  if (hasReadableSide(source)) return require("internal/stream/iteration").chunksOf(source);
  throw invalidArgType("val", ["Readable", "Iterable", "AsyncIterable"], source);
}

function openSource(run, stage) {
  const source = typeof stage === "function" ? stage({ signal: run.signal }) : stage;
  if (isIterable(source) || hasReadableSide(source)) return source;
  if (typeof stage === "function") throw invalidReturnValue("Iterable, AsyncIterable or Stream", "source", source);
  return require("internal/stream/compose").duplexFrom(stage, "body");
}

/** Gives the last stream. `options` may have a `signal`, and `end: false` to leave the last stream open. */
function runPipeline(given, callback, options = undefined) {
  const stages = given.length === 1 && Array.isArray(given[0]) ? given[0] : given;
  if (stages.length < 2) throw missingArgs("streams");
  validateAbortSignal(options?.signal, "options.signal");
  const run = new Pipeline(callback, options?.signal);
  // This keeps the pipeline from being over while it is being put together.
  const onAssembled = run.expect();
  let previous;
  for (const [index, stage] of stages.entries()) {
    const isLast = index === stages.length - 1;
    const ends = !isLast || options?.end !== false;
    if (isStream(stage)) {
      if (index > 0 && (stage.closed || stage.destroyed)) throw streamError("ERR_STREAM_UNABLE_TO_PIPE");
      run.supervise(stage, ends && !stage._isStdio ? { readable: !isLast, writable: index > 0 } : undefined, isLast);
    }
    if (index === 0) {
      previous = openSource(run, stage);
    } else if (typeof stage === "function") {
      previous = stage(asIterable(previous), { signal: run.signal });
      if (isLast) previous = run.conclude(previous);
      else if (typeof previous?.[Symbol.asyncIterator] !== "function") {
        throw invalidReturnValue("AsyncIterable", `transform[${index - 1}]`, previous);
      }
    } else {
      const destination = isStream(stage) ? stage : require("internal/stream/compose").duplexFrom(stage, "body");
      if (hasReadableSide(previous)) run.pipe(previous, destination, ends, isLast);
      else run.pump(asIterable(previous), destination, ends);
      previous = destination;
    }
  }
  onAssembled();
  return previous;
}

function pipeline(...stages) {
  const callback = stages.pop();
  validateFunction(callback, "streams[stream.length - 1]");
  return runPipeline(stages, callback);
}

/** `pipeline` as a promise. A last argument that is no stage has the options. */
function whenPiped(...stages) {
  return new Promise((resolve, reject) => {
    const last = stages.at(-1);
    const hasOptions =
      typeof last === "object" && last !== null && ![isStream, isWebStream, isIterable].some((is) => is(last));
    const options = hasOptions ? stages.pop() : undefined;
    runPipeline(stages, (error, value) => (error ? reject(error) : resolve(value)), options);
  });
}

module.exports = { isIterable, pipeline, runPipeline, whenPiped };
