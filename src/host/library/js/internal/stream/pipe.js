// Joining a readable stream to another stream by events: `pipe`, `unpipe` and `wrap`.

const { listenFirst } = require("internal/stream/base");
const { fail } = require("internal/stream/lifetime");
const { nextTick } = require("process");

function pipe(source, destination, options) {
  const state = source._readableState;
  state.pipes.push(destination);
  let isJoined = true;

  const leave = () => source.unpipe(destination);
  const onEnd = options?.end === false || destination._isStdio ? leave : () => destination.end();

  function awaitDrain() {
    // The destination may have been unpiped in the course of the write.
    if (!isJoined) return;
    state.awaitedDrains.add(destination);
    source.pause();
  }

  function onDrain() {
    const wasAwaited = state.awaitedDrains.delete(destination);
    if (wasAwaited && state.awaitedDrains.size === 0 && source.listenerCount("data") > 0) source.resume();
  }

  function onData(chunk) {
    try {
      if (destination.write(chunk) === false) awaitDrain();
    } catch (error) {
      destination.destroy(error);
    }
  }

  function onError(error) {
    leave();
    if (destination.listenerCount("error") > 0) return;
    // This listener must not make the error a handled one.
    const { errorEmitted = true } = destination._writableState ?? destination._readableState ?? {};
    if (errorEmitted) destination.emit("error", error);
    else fail(destination, error);
  }

  function onUnpipe(leaver, departure) {
    // A source may be piped to one destination twice, and one call of `unpipe` undoes one of those.
    if (leaver !== source || departure?.hasUnpiped !== false) return;
    departure.hasUnpiped = true;
    isJoined = false;
    for (const [name, listener] of Object.entries(listeners)) destination.removeListener(name, listener);
    source.removeListener("end", onEnd);
    source.removeListener("data", onData);
    onDrain();
  }

  const listeners = { unpipe: onUnpipe, drain: onDrain, error: onError, close: leave, finish: leave };
  for (const [name, listener] of Object.entries(listeners)) {
    if (name === "error") listenFirst(destination, name, listener);
    else destination.on(name, listener);
  }
  if (state.endEmitted) nextTick(onEnd);
  else source.once("end", onEnd);
  source.on("data", onData);
  destination.emit("pipe", source);
  if (destination.writableNeedDrain === true) awaitDrain();
  else if (!state.flowing) source.resume();
  return destination;
}

/** Without a `destination`, it leaves them all. */
function unpipe(source, destination) {
  const { pipes } = source._readableState;
  const index = pipes.indexOf(destination);
  if (pipes.length === 0 || (destination && index < 0)) return source;
  const left = destination ? pipes.splice(index, 1) : pipes.splice(0);
  if (pipes.length === 0) source.pause();
  for (const each of left) each.emit("unpipe", source, { hasUnpiped: false });
  return source;
}

/** Feeds `stream` from one in the old style, and gives it those methods of that one that it lacks. */
function wrap(stream, old) {
  let isPaused = false;
  old.on("data", (chunk) => {
    if (stream.push(chunk) || !old.pause) return;
    isPaused = true;
    old.pause();
  });
  old.on("end", () => stream.push(null));
  old.on("error", (error) => fail(stream, error));
  old.on("close", () => stream.destroy());
  old.on("destroy", () => stream.destroy());
  stream._read = () => {
    if (!isPaused || !old.resume) return;
    isPaused = false;
    old.resume();
  };
  for (const [name, member] of Object.entries(old)) {
    if (stream[name] === undefined && typeof member === "function") stream[name] = member.bind(old);
  }
  return stream;
}

module.exports = { pipe, unpipe, wrap };
