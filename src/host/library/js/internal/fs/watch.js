// `watch` and `watchFile`. Both look at the files from time to time, and report what differs from the last look.

const EventEmitter = require("events");
const { abortedBy, notProvided } = require("internal/errors");
const { ifPossible, pathText } = require("internal/fs/sync");
const { validateAbortSignal, validateBoolean, validateFunction, validateInteger } = require("internal/validators");
const fs = require("native/fs");
const { clearTimeout, setTimeout } = require("native/timers");
const path = require("path");
const { nextTick } = require("process");

const SHORTEST_PAUSE = 50;

/** The pause after a look is at least this many times as long as the look, so that a large tree costs little. */
const PAUSE_FACTOR = 20;

/** An emitter that calls `look` again and again. */
class Poller extends EventEmitter {
  #timer;
  #isReferenced;

  constructor(look, interval, isPersistent) {
    super();
    this.#isReferenced = isPersistent;
    const schedule = (pause) => {
      this.#timer = setTimeout(round, Math.max(interval, pause));
      if (!this.#isReferenced) this.#timer.unref();
    };
    const round = () => {
      const start = Date.now();
      const events = look();
      schedule((Date.now() - start) * PAUSE_FACTOR);
      for (const args of events) {
        if (this.#timer !== undefined) this.emit("change", ...args);
      }
    };
    schedule(0);
  }

  ref() {
    this.#isReferenced = true;
    this.#timer?.ref();
    return this;
  }

  unref() {
    this.#isReferenced = false;
    this.#timer?.unref();
    return this;
  }

  /** Stops, and emits the event `name` if it had not stopped already. */
  static stop(poller, name) {
    if (poller.#timer === undefined) return;
    clearTimeout(poller.#timer);
    poller.#timer = undefined;
    nextTick(() => poller.emit(name));
  }
}

class FSWatcher extends Poller {
  close() {
    Poller.stop(this, "close");
  }
}

class StatWatcher extends Poller {
  stop() {
    Poller.stop(this, "stop");
  }
}

const differ = (old, now) => ["ino", "size", "mode", "mtimeMs", "ctimeMs"].some((field) => old[field] !== now[field]);

/** The `Stats` of a file, or of each file in a folder, by the name that an event has for it. */
function snapshot(root, isRecursive) {
  const files = new Map();
  const top = ifPossible(() => fs.statSync(root));
  if (top === undefined) return files;
  if (!top.isDirectory()) return files.set(path.basename(root), top);
  const folders = [""];
  for (const folder of folders) {
    for (const name of ifPossible(() => fs.readdirSync(path.join(root, folder))) ?? []) {
      const file = path.join(folder, name);
      const stats = ifPossible(() => fs.lstatSync(path.join(root, file)));
      if (stats !== undefined) files.set(file, stats);
      if (isRecursive && stats?.isDirectory()) folders.push(file);
    }
  }
  return files;
}

/** The `[type, name]` of each event between two snapshots. */
function* differences(before, after) {
  for (const name of before.keys()) {
    if (!after.has(name)) yield ["rename", name];
  }
  for (const [name, now] of after) {
    const old = before.get(name);
    const isNew = old?.ino !== now.ino;
    if (isNew) yield ["rename", name];
    if (!now.isDirectory() && (isNew ? now.size > 0 : differ(old, now))) yield ["change", name];
  }
}

function encodeName(name, encoding) {
  if (encoding === "utf8") return name;
  const bytes = require("buffer").Buffer.from(name);
  return encoding === "buffer" ? bytes : bytes.toString(encoding);
}

function watch(file, given, listener) {
  if (typeof given === "function") return watch(file, undefined, given);
  const options = typeof given === "string" ? { encoding: given } : (given ?? {});
  const { encoding = "utf8", persistent = true, recursive = false, signal } = options;
  validateBoolean(persistent, "options.persistent");
  validateBoolean(recursive, "options.recursive");
  validateAbortSignal(signal, "options.signal");
  if (options.ignore !== undefined) throw notProvided("The option 'ignore' of fs.watch");
  try {
    fs.statSync(file);
  } catch (error) {
    if (error.syscall !== "stat") throw error;
    throw Object.assign(error, { message: error.message.replace(", stat", ", watch"), syscall: "watch" });
  }
  const root = path.resolve(pathText(file, "filename"));
  let files = snapshot(root, recursive);
  function look() {
    const before = files;
    files = snapshot(root, recursive);
    return Array.from(differences(before, files), ([type, name]) => [type, encodeName(name, encoding)]);
  }
  const watcher = new FSWatcher(look, SHORTEST_PAUSE, persistent);
  if (listener !== undefined) watcher.on("change", listener);
  if (signal?.aborted) watcher.close();
  const close = () => watcher.close();
  signal?.addEventListener("abort", close);
  return watcher.once("close", () => signal?.removeEventListener("abort", close));
}

/** `watch` of `node:fs/promises`. */
async function* changes(file, options = {}) {
  const watcher = watch(file, options);
  try {
    for await (const [eventType, filename] of EventEmitter.on(watcher, "change", { close: ["close"] })) {
      yield { __proto__: null, eventType, filename };
    }
    if (options.signal?.aborted) throw abortedBy(options.signal);
  } finally {
    watcher.close();
  }
}

/** The watcher of each file that `watchFile` has been called for, by its absolute path. */
const statWatchers = new Map();

/** A file that is missing has `Stats` that are all zero. */
function newStatWatcher(file, { bigint = false, interval = 5007, persistent = true }) {
  validateInteger(interval, "interval", 0, 2 ** 32 - 1);
  const missing = new fs.Stats(...Array(fs.Stats.length).fill(bigint ? 0n : 0));
  const current = () => ifPossible(() => fs.statSync(file, { bigint })) ?? missing;
  let stats = current();
  let lastPresent = stats;
  function look() {
    const before = stats;
    stats = current();
    if (!differ(before, stats)) return [];
    const reported = lastPresent;
    if (stats !== missing) lastPresent = stats;
    return [[stats, reported]];
  }
  const watcher = new StatWatcher(look, interval, persistent);
  if (stats === missing) nextTick(() => watcher.emit("change", missing, missing));
  return watcher;
}

function watchFile(file, options, listener) {
  if (typeof options === "function") return watchFile(file, {}, options);
  validateFunction(listener, "listener");
  const absolute = path.resolve(pathText(file, "filename"));
  if (!statWatchers.has(absolute)) statWatchers.set(absolute, newStatWatcher(absolute, options ?? {}));
  return statWatchers.get(absolute).on("change", listener);
}

function unwatchFile(file, listener = undefined) {
  const absolute = path.resolve(pathText(file, "filename"));
  const watcher = statWatchers.get(absolute);
  if (watcher === undefined) return;
  if (typeof listener === "function") watcher.off("change", listener);
  else watcher.removeAllListeners("change");
  if (watcher.listenerCount("change") > 0) return;
  watcher.stop();
  statWatchers.delete(absolute);
}

module.exports = { changes, unwatchFile, watch, watchFile };
