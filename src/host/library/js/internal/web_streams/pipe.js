// Moving the chunks of a `ReadableStream` on: to a `WritableStream`, or to two more of its own kind.

const { whenAborted } = require("internal/event_target");
const { validateAbortSignal } = require("internal/validators");
const { deferred, ignore, invalidState } = require("internal/web_streams/common");
const { ReadableStream, ReadableStreamDefaultReader, sourceOf } = require("internal/web_streams/readable");
const { WritableStreamDefaultWriter, sinkOf } = require("internal/web_streams/writable");

/** It throws at once if an argument is wrong or a stream is locked. */
function pipe(readable, writable, options) {
  const { preventAbort, preventCancel, preventClose, signal } = options ?? {};
  validateAbortSignal(signal, "options.signal");
  const source = sourceOf(readable);
  if (source.isLocked) throw invalidState("The ReadableStream is locked");
  const writer = new WritableStreamDefaultWriter(writable);
  const reader = new ReadableStreamDefaultReader(readable);
  const sink = sinkOf(writable);
  const outcome = Promise.withResolvers();
  let lastWrite;
  let isStopping = false;
  let forgetSignal;

  /** The first reason to stop wins. Its `conclude` runs once all that was read has been written. */
  async function stop(conclude) {
    if (isStopping) return;
    isStopping = true;
    for (let awaited; awaited !== lastWrite;) await (awaited = lastWrite);
    const concluded = conclude();
    await concluded.catch(ignore);
    writer.releaseLock();
    reader.releaseLock();
    forgetSignal?.();
    outcome.resolve(concluded);
  }

  function fail(error, { aborts, cancels }) {
    stop(async () => {
      await Promise.all([aborts && sink.abort(error), cancels && source.state === "readable" && source.cancel(error)]);
      throw error;
    });
  }

  async function close() {
    if (sink.state === "errored") throw sink.storedError;
    if (!preventClose && sink.closeRequest === undefined) await sink.close();
  }

  async function flow() {
    while (!isStopping) {
      await writer.ready;
      if (isStopping) return;
      const { done, value } = await reader.read();
      if (done) return stop(close);
      lastWrite = writer.write(value).catch(ignore);
    }
  }

  const abort = () => fail(signal.reason, { aborts: !preventAbort, cancels: !preventCancel });
  if (signal?.aborted) abort();
  else if (signal !== undefined) forgetSignal = whenAborted(signal, abort);
  // The last chunk is handed over as the source closes, and takes one more turn to be written.
  source.closed.promise.then(ignore).then(
    () => stop(close),
    (error) => fail(error, { aborts: !preventAbort }),
  );
  sink.closed.promise.catch((error) => fail(error, { cancels: !preventCancel }));
  if (sink.closeRequest !== undefined && source.state === "readable") {
    fail(invalidState("Destination WritableStream is closed"), { cancels: !preventCancel });
  }
  // A failure of either stream is dealt with above.
  flow().catch(ignore);
  return outcome.promise;
}

function tee(stream) {
  const reader = new ReadableStreamDefaultReader(stream);
  const source = sourceOf(stream);
  const cancelled = deferred();
  const reasons = [];
  let cancellations = 0;
  let reading;

  async function forward() {
    const { done, value } = await reader.read();
    reading = undefined;
    const open = branches.map(sourceOf).filter((branch) => branch.isOpen);
    for (const branch of open) {
      if (done) branch.close();
      else branch.enqueue(source.isOfBytes ? value.slice() : value);
    }
  }

  function branchAt(index) {
    function cancel(reason) {
      reasons[index] = reason;
      if (++cancellations === 2) cancelled.resolve(reader.cancel(reasons));
      return cancelled.promise;
    }
    return new ReadableStream({ pull: () => (reading ??= forward()), cancel });
  }

  const branches = [branchAt(0), branchAt(1)];
  reader.closed
    .catch((error) => branches.forEach((branch) => sourceOf(branch).fail(error)))
    .then(() => cancelled.resolve());
  return [...branches];
}

module.exports = { pipe, tee };
