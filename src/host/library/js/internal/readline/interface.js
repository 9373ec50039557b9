// `readline.Interface`: it cuts its input into lines. On a terminal, an editor makes the lines instead.

const EventEmitter = require("events");
const { defineMembers, inherit } = require("internal/objects");
const { validateAbortSignal, validateArray, validateInteger, validateNumber } = require("internal/validators");
const { performance } = require("native/web");

const errors = () => require("internal/errors");

const STATE = Symbol("state");

/** The ends of lines that are not `\n` alone. Most text has none, and is cut faster. */
const RARE_ENDS = ["\r", "\u2028", "\u2029"];
const ANY_END = /\r\n|[\n\r\u2028\u2029]/;

/** How many lines an iterator keeps before it pauses the input. */
const MOST_UNREAD_LINES = 1024;

function Interface(first, output, completer, terminal) {
  if (!(this instanceof Interface)) return new Interface(first, output, completer, terminal);
  EventEmitter.call(this);
  const options = first?.input ? first : { input: first, output, completer, terminal };
  const { history = [], historySize = 30, tabSize = 8, prompt = "> ", signal } = options;
  if (options.completer !== undefined && typeof options.completer !== "function") {
    throw errors().invalidArgValue("completer", options.completer);
  }
  validateArray(history, "history");
  validateNumber(historySize, "historySize", 0);
  validateInteger(tabSize, "tabSize", 1);
  validateAbortSignal(signal, "options.signal");
  Object.assign(this, {
    input: options.input,
    output: options.output,
    completer: options.completer,
    terminal: Boolean(options.terminal ?? options.output?.isTTY),
    crlfDelay: Math.max(100, options.crlfDelay || 0),
    escapeCodeTimeout: options.escapeCodeTimeout,
    removeHistoryDuplicates: Boolean(options.removeHistoryDuplicates),
    history,
    historySize,
    tabSize,
    line: "",
    cursor: 0,
    prevRows: 0,
  });
  this[STATE] = {
    prompt,
    /** The question that is waiting for its answer: its `callback`, and the `prompt` from before it. */
    question: undefined,
    /** The text after the last end of a line. */
    unfinished: "",
    /** When the last chunk came, if it ended in `\r`. A `\n` that follows soon belongs to the same end. */
    returnTime: undefined,
    decoder: undefined,
    editor: undefined,
    iterator: undefined,
  };
  listen(this);
  if (signal !== undefined) {
    const subscription = EventEmitter.addAbortListener(signal, () => this.close());
    this.once("close", subscription[Symbol.dispose]);
  }
  this.input.resume();
}

inherit(Interface, EventEmitter);

function listen(rl) {
  const state = rl[STATE];
  const listeners = [[rl.input, "error", (error) => rl.emit("error", error)]];
  if (rl.terminal) {
    const { Editor } = require("internal/readline/editor");
    state.editor = new Editor(rl, (line) => deliver(rl, state, line));
    require("internal/readline/keys").emitKeypressEvents(rl.input, rl);
    listeners.push([rl.input, "keypress", (text, key) => state.editor.press(text, key)]);
    if (rl.output) listeners.push([rl.output, "resize", () => state.editor.refresh()]);
    rl.input.setRawMode?.(true);
  } else {
    listeners.push([rl.input, "data", (chunk) => receive(rl, chunk)]);
  }
  function onEnd() {
    const rest = rl.terminal ? rl.line : state.unfinished + (state.decoder?.end() ?? "");
    if (rest !== "") rl.emit("line", rest);
    rl.close();
  }
  listeners.push([rl.input, "end", onEnd]);
  for (const [emitter, name, listener] of listeners) emitter.on(name, listener);
  rl.once("close", () => listeners.forEach(([emitter, name, listener]) => emitter.removeListener(name, listener)));
}

function decode(state, chunk) {
  if (typeof chunk === "string") return chunk;
  state.decoder ??= new (require("string_decoder").StringDecoder)("utf8");
  return state.decoder.write(chunk);
}

function receive(rl, chunk) {
  const state = rl[STATE];
  let text = decode(state, chunk);
  if (text.startsWith("\n") && performance.now() - state.returnTime <= rl.crlfDelay) text = text.slice(1);
  state.returnTime = text.endsWith("\r") ? performance.now() : undefined;
  const lines = text.split(RARE_ENDS.some((end) => text.includes(end)) ? ANY_END : "\n");
  lines[0] = state.unfinished + lines[0];
  state.unfinished = lines.pop();
  for (const line of lines) deliver(rl, state, line);
}

function deliver(rl, state, line) {
  if (state.question === undefined) rl.emit("line", line);
  else endQuestion(rl)(line);
}

/** Forgets the question, and gives its callback. */
function endQuestion(rl) {
  const { callback, prompt } = rl[STATE].question;
  rl[STATE].question = undefined;
  rl.setPrompt(prompt);
  return callback;
}

function requireOpen(rl) {
  if (rl.closed) throw errors().codedError(Error, "ERR_USE_AFTER_CLOSE", "readline was closed");
}

/** Asks a question. `onAbort` is called in place of `callback` if `signal` is aborted first. */
function ask(rl, query, signal, callback, onAbort) {
  requireOpen(rl);
  validateAbortSignal(signal, "options.signal");
  if (signal?.aborted) {
    onAbort();
    return;
  }
  const state = rl[STATE];
  if (state.question === undefined) {
    function abort() {
      endQuestion(rl);
      state.editor?.startNewLine();
      onAbort();
    }
    const subscription = signal && EventEmitter.addAbortListener(signal, abort);
    function answer(line) {
      subscription?.[Symbol.dispose]();
      callback(line);
    }
    state.question = { callback: answer, prompt: state.prompt };
    rl.setPrompt(query);
  }
  rl.prompt();
}

function whenAnswered(rl, query, options = undefined) {
  const signal = options?.signal;
  return new Promise((resolve, reject) => ask(rl, query, signal, resolve, () => reject(errors().abortedBy(signal))));
}

defineMembers(Interface.prototype, {
  setPrompt(prompt) {
    this[STATE].prompt = prompt;
  },

  getPrompt() {
    return this[STATE].prompt;
  },

  prompt(preserveCursor) {
    if (this.paused) this.resume();
    if (!this.terminal || require("process").env.TERM === "dumb") {
      this._writeToOutput(this[STATE].prompt);
      return;
    }
    if (!preserveCursor) this.cursor = 0;
    this._refreshLine();
  },

  question(query, ...rest) {
    const options = typeof rest[0] === "function" ? undefined : rest.shift();
    if (typeof rest[0] === "function") ask(this, query, options?.signal, rest[0], () => {});
  },

  write(data, key) {
    requireOpen(this);
    if (this.paused) this.resume();
    if (this.terminal) this[STATE].editor.press(data, key ?? undefined);
    else if (data !== undefined && data !== null) receive(this, data);
  },

  pause() {
    if (this.paused) return this;
    this.input.pause();
    this.paused = true;
    this.emit("pause");
    return this;
  },

  resume() {
    requireOpen(this);
    if (!this.paused) return this;
    this.input.resume();
    this.paused = false;
    this.emit("resume");
    return this;
  },

  close() {
    if (this.closed) return;
    this.pause();
    if (this.terminal) this.input.setRawMode?.(false);
    this.closed = true;
    this.emit("close");
  },

  clearLine() {
    this[STATE].editor?.startNewLine();
  },

  getCursorPos() {
    return this[STATE].editor?.positionOf(this.cursor) ?? { cols: this[STATE].prompt.length, rows: 0 };
  },

  /** The older name of `getCursorPos`, which prompts still call. */
  _getCursorPos() {
    return this.getCursorPos();
  },

  /** Scripts replace this to hide a password. */
  _writeToOutput(text) {
    this.output?.write(text);
  },

  _refreshLine() {
    this[STATE].editor?.refresh();
  },

  get columns() {
    return this.output?.columns || Infinity;
  },

  [Symbol.asyncIterator]() {
    const { iterate } = require("internal/event_waiting");
    const options = { close: ["close"], highWaterMark: MOST_UNREAD_LINES };
    this[STATE].iterator ??= iterate(this, "line", options, (deliverLine) => deliverLine);
    return this[STATE].iterator;
  },

  [Symbol.dispose]() {
    this.close();
  },
});

Interface.prototype.question[Symbol.for("nodejs.util.promisify.custom")] = function question(query, options) {
  return whenAnswered(this, query, options);
};

module.exports = { Interface, whenAnswered };
