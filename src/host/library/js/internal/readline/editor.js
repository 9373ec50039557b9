// Editing a line on a terminal. The text and the place in it are the interface's `line` and `cursor`, which packages set.

const { ERASE_BELOW, goTo, move } = require("internal/readline/cursor");
const { stripControls } = require("internal/util/colors");
const { width } = require("native/inspect");

/** What each key does. Its name has `^` before it for control, and `M-` for meta. */
const BINDINGS = { __proto__: null };

function bind(names, action) {
  for (const name of names.split(" ")) BINDINGS[name] = action;
}

class Editor {
  #rl;
  #submit;
  /** Which entry of the history is shown, or -1 for the line that is being written. */
  #historyIndex = -1;
  #draft = "";
  #killed = "";
  #previousKey;

  static {
    bind("return enter", (editor, key) => editor.#enter(key));
    bind("tab", (editor) => editor.#tab());
    bind("left ^b", (editor) => editor.#moveTo(editor.#previousCharacter));
    bind("right ^f", (editor) => editor.#moveTo(editor.#nextCharacter));
    bind("^left M-b", (editor) => editor.#moveTo(editor.#previousWord));
    bind("^right M-f", (editor) => editor.#moveTo(editor.#nextWord));
    bind("home ^a", (editor) => editor.#moveTo(0));
    bind("end ^e", (editor) => editor.#moveTo(editor.#rl.line.length));
    bind("backspace ^h", (editor) => editor.#deleteTo(editor.#previousCharacter));
    bind("delete", (editor) => editor.#deleteTo(editor.#nextCharacter));
    bind("^w ^backspace M-backspace", (editor) => editor.#deleteTo(editor.#previousWord));
    bind("M-d ^delete M-delete", (editor) => editor.#deleteTo(editor.#nextWord));
    bind("^u", (editor) => (editor.#killed = editor.#deleteTo(0)));
    bind("^k", (editor) => (editor.#killed = editor.#deleteTo(editor.#rl.line.length)));
    bind("^y", (editor) => editor.insert(editor.#killed));
    bind("up ^p", (editor) => editor.#recall(1));
    bind("down ^n", (editor) => editor.#recall(-1));
    bind("^l", (editor) => editor.#clearScreen());
    bind("^c", (editor) => editor.#rl.emit("SIGINT") || editor.#rl.close());
    bind("^d", (editor) => (editor.#rl.line === "" ? editor.#rl.close() : editor.#deleteTo(editor.#nextCharacter)));
    bind("^z", (editor) => editor.#rl.emit("SIGTSTP") || editor.#suspend());
  }

  /** `submit` is given each finished line. */
  constructor(rl, submit) {
    this.#rl = rl;
    this.#submit = submit;
  }

  get #previousCharacter() {
    const { line, cursor } = this.#rl;
    return Math.max(0, cursor - (line.codePointAt(cursor - 2) > 0xffff ? 2 : 1));
  }

  get #nextCharacter() {
    const { line, cursor } = this.#rl;
    return Math.min(line.length, cursor + (line.codePointAt(cursor) > 0xffff ? 2 : 1));
  }

  get #previousWord() {
    return /(?:\w+|[^\w\s]+)?\s*$/.exec(this.#rl.line.slice(0, this.#rl.cursor)).index;
  }

  get #nextWord() {
    return this.#rl.cursor + /^(?:\w+|[^\w\s]+)?\s*/.exec(this.#rl.line.slice(this.#rl.cursor))[0].length;
  }

  /** Where on the screen the first `length` units of the line end, counted from the start of the prompt. */
  positionOf(length) {
    const { columns, tabSize } = this.#rl;
    let rows = 0;
    let cols = 0;
    for (const character of stripControls(this.#rl.getPrompt() + this.#rl.line.slice(0, length))) {
      const size = character === "\t" ? tabSize - (cols % tabSize) : width(character);
      if (character === "\n" || cols + size > columns) {
        rows++;
        cols = 0;
      }
      if (character !== "\n") cols += size;
    }
    return cols === columns ? { cols: 0, rows: rows + 1 } : { cols, rows };
  }

  #send(controls) {
    if (controls !== "") this.#rl.output?.write(controls);
  }

  refresh() {
    const rl = this.#rl;
    const end = this.positionOf(rl.line.length);
    const cursor = this.positionOf(rl.cursor);
    this.#send(move(0, -rl.prevRows) + goTo(0) + ERASE_BELOW);
    rl._writeToOutput(rl.getPrompt() + rl.line);
    // A terminal wraps only when the next character comes.
    if (end.cols === 0) rl._writeToOutput(" ");
    this.#send(goTo(cursor.cols) + move(0, cursor.rows - end.rows));
    rl.prevRows = cursor.rows;
  }

  press(text, key = {}) {
    const action = BINDINGS[`${key.ctrl ? "^" : ""}${key.meta ? "M-" : ""}${key.name}`];
    if (action !== undefined) {
      action(this, key);
    } else if (typeof text === "string" && !key.ctrl && !key.meta) {
      for (const [index, part] of text.split(/\r\n|\n|\r/).entries()) {
        if (index > 0) this.#enter({});
        this.insert(part);
      }
    }
    this.#previousKey = key;
  }

  insert(text) {
    if (text === "") return;
    const rl = this.#rl;
    const isAtEnd = rl.cursor === rl.line.length;
    rl.line = rl.line.slice(0, rl.cursor) + text + rl.line.slice(rl.cursor);
    rl.cursor += text.length;
    if (isAtEnd && this.positionOf(rl.cursor).rows === rl.prevRows) rl._writeToOutput(text);
    else this.refresh();
  }

  /** Leaves the line on the screen, and starts an empty one below it. */
  startNewLine() {
    this.#moveTo(this.#rl.line.length);
    this.#rl._writeToOutput("\r\n");
    Object.assign(this.#rl, { line: "", cursor: 0, prevRows: 0 });
  }

  #moveTo(cursor) {
    const from = this.positionOf(this.#rl.cursor);
    const to = this.positionOf(cursor);
    this.#rl.cursor = cursor;
    if (from.rows === to.rows) this.#send(move(to.cols - from.cols, 0));
    else this.refresh();
  }

  /** Deletes what lies between the cursor and `position`, and gives it. */
  #deleteTo(position) {
    const rl = this.#rl;
    const start = Math.min(position, rl.cursor);
    const deleted = rl.line.slice(start, Math.max(position, rl.cursor));
    rl.line = rl.line.slice(0, start) + rl.line.slice(start + deleted.length);
    rl.cursor = start;
    if (deleted !== "") this.refresh();
    return deleted;
  }

  #enter(key) {
    if (key.name === "enter" && this.#previousKey?.name === "return") return;
    const { line } = this.#rl;
    this.#remember(line);
    this.startNewLine();
    this.#submit(line);
  }

  #remember(line) {
    const { history, historySize, removeHistoryDuplicates } = this.#rl;
    this.#historyIndex = -1;
    if (line.trim() === "" || historySize === 0) return;
    if (history[0] !== line) {
      if (removeHistoryDuplicates && history.includes(line)) history.splice(history.indexOf(line), 1);
      if (history.unshift(line) > historySize) history.pop();
    }
    this.#rl.emit("history", history);
  }

  /** Shows the next entry of the history that starts with what had been typed. A positive `step` goes back in time. */
  #recall(step) {
    const rl = this.#rl;
    if (this.#historyIndex < 0) this.#draft = rl.line;
    let index = this.#historyIndex + step;
    while (rl.history[index]?.startsWith(this.#draft) === false) index += step;
    if (index < -1 || index >= rl.history.length) return;
    this.#historyIndex = index;
    rl.line = rl.history[index] ?? this.#draft;
    rl.cursor = rl.line.length;
    this.refresh();
  }

  #clearScreen() {
    this.#send(goTo(0, 0) + ERASE_BELOW);
    this.#rl.prevRows = 0;
    this.refresh();
  }

  #suspend() {
    const process = require("process");
    process.once("SIGCONT", () => {
      this.#rl.pause().emit("SIGCONT");
      this.#rl.input.setRawMode?.(true);
      this.refresh();
    });
    this.#rl.input.setRawMode?.(false);
    process.kill(process.pid, "SIGTSTP");
  }

  #tab() {
    const { completer, line, cursor } = this.#rl;
    if (completer === undefined) {
      this.insert("\t");
      return;
    }
    const isRepeated = this.#previousKey?.name === "tab";
    const onAnswer = (error, answer) => {
      if (error) this.#rl._writeToOutput(`Tab completion error: ${require("native/inspect").inspect(error)}`);
      else this.#complete(answer[0] ?? [], answer[1], isRepeated);
    };
    const result = completer(line.slice(0, cursor), onAnswer);
    if (typeof result?.then === "function") result.then((answer) => onAnswer(null, answer), onAnswer);
    else if (completer.length < 2) onAnswer(null, result);
  }

  /** Adds what all the candidates for `stem` have in common. If that is nothing, a second tab lists them. */
  #complete(candidates, stem, isRepeated) {
    let common = candidates.find(Boolean) ?? "";
    for (const candidate of candidates.filter(Boolean)) {
      while (!candidate.startsWith(common)) common = common.slice(0, -1);
    }
    if (common.length > stem.length) {
      if (!common.startsWith(stem)) this.#deleteTo(this.#rl.cursor - stem.length);
      this.insert(common.startsWith(stem) ? common.slice(stem.length) : common);
    } else if (isRepeated && candidates.length > 0) {
      this.#rl._writeToOutput(`\r\n${candidates.join("  ")}\r\n\r\n`);
      this.#rl.prevRows = 0;
      this.refresh();
    }
  }
}

module.exports = { Editor };
