// From what a terminal sends to "keypress" events.

const { clearTimeout, setTimeout } = require("native/timers");

/** How many milliseconds an escape waits for more, before it is taken for the key of that name. */
const ESCAPE_TIMEOUT = 500;

/** One key: a control sequence, an escape and a character, or a character. */
const KEY = /\x1b\x1b?(?:\[\[?[\d;]*[^\d;[]|O\d?[^\d])|\x1b[^[O\x1b]|[^\x1b]/uy;

const BY_LETTER = { A: "up", B: "down", C: "right", D: "left", E: "clear", F: "end", H: "home", Z: "tab" };
Object.assign(BY_LETTER, { P: "f1", Q: "f2", R: "f3", S: "f4" });

const BY_NUMBER = { 1: "home", 2: "insert", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end" };
Object.assign(BY_NUMBER, { 200: "paste-start", 201: "paste-end" });
[11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].forEach((number, index) => (BY_NUMBER[number] = `f${index + 1}`));

const BY_CHARACTER = {
  "\r": "return",
  "\n": "enter",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
  " ": "space",
};

const decoded = new WeakSet();

function describeCharacter(character) {
  if (Object.hasOwn(BY_CHARACTER, character)) return { name: BY_CHARACTER[character] };
  if (character === "\x1b") return { name: "escape" };
  if (character <= "\x1a") return { name: String.fromCharCode(character.charCodeAt(0) + 96), ctrl: true };
  if (/^[a-z\d]$/i.test(character)) return { name: character.toLowerCase(), shift: /[A-Z]/.test(character) };
  return {};
}

function describeSequence(introducer, parameters, final) {
  const numbers = parameters.split(";").filter(Boolean).map(Number);
  const isNumbered = final === "~";
  // The bits of the modifier, less one, are shift, alt, control and meta.
  const modifiers = (numbers[isNumbered || numbers.length > 1 ? 1 : 0] ?? 1) - 1;
  return {
    name: (isNumbered ? BY_NUMBER[numbers[0]] : BY_LETTER[final]) ?? "undefined",
    ctrl: (modifiers & 4) !== 0,
    meta: (modifiers & 10) !== 0,
    shift: (modifiers & 1) !== 0 || final === "Z",
    code: `${introducer}${isNumbered ? numbers[0] : ""}${final}`,
  };
}

function emitKey(stream, sequence) {
  const key = { sequence, name: undefined, ctrl: false, meta: false, shift: false };
  const parts = /^\x1b(\x1b?)([[O])\[?([\d;]*)(.)$/su.exec(sequence);
  const isEscaped = sequence.startsWith("\x1b");
  if (parts !== null) {
    Object.assign(key, describeSequence(parts[2], parts[3], parts[4]));
    key.meta ||= parts[1] !== "";
  } else {
    Object.assign(key, describeCharacter(isEscaped ? sequence.slice(1) || sequence : sequence), { meta: isEscaped });
  }
  stream.emit("keypress", isEscaped ? undefined : sequence, key);
}

/** `readline.emitKeypressEvents`. The stream is read only while something listens for keys. */
function emitKeypressEvents(stream, settings = {}) {
  if (decoded.has(stream)) return;
  decoded.add(stream);
  const { StringDecoder } = require("string_decoder");
  const decoder = new StringDecoder("utf8");
  let unfinished = "";
  let timer;

  function onData(chunk) {
    if (stream.listenerCount("keypress") === 0) {
      stream.removeListener("data", onData);
      stream.on("newListener", onNewListener);
      return;
    }
    clearTimeout(timer);
    const text = unfinished + decoder.write(chunk);
    let position = 0;
    for (;;) {
      KEY.lastIndex = position;
      // An escape that starts no sequence, and is followed by another, is a key of its own.
      const sequence = KEY.exec(text)?.[0] ?? (/^\x1b\x1b[^[O]/.test(text.slice(position, position + 3)) ? "\x1b" : "");
      if (sequence === "") break;
      position += sequence.length;
      emitKey(stream, sequence);
    }
    unfinished = text.slice(position);
    if (/^\x1b+$/.test(unfinished)) timer = setTimeout(onTimeout, settings.escapeCodeTimeout ?? ESCAPE_TIMEOUT);
  }

  function onTimeout() {
    const sequence = unfinished;
    unfinished = "";
    emitKey(stream, sequence);
  }

  function onNewListener(name) {
    if (name !== "keypress") return;
    stream.removeListener("newListener", onNewListener);
    stream.on("data", onData);
  }

  if (stream.listenerCount("keypress") > 0) stream.on("data", onData);
  else stream.on("newListener", onNewListener);
}

module.exports = { emitKeypressEvents };
