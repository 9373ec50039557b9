// The two forms of a run's results: a report for people on the standard output, and a stream of events.

const { styleText } = require("internal/util/colors");
const { inspect } = require("native/inspect");
const process = require("process");

const indentOf = (test) => "  ".repeat(test.path.length - 1);

const print = (line) => process.stdout.write(`${line}\n`);

function headline(test) {
  const directive = test.skip || test.todo;
  const note = directive ? ` # ${directive === true ? (test.skip ? "SKIP" : "TODO") : directive}` : "";
  const text = `${test.name} ${styleText("gray", `(${test.duration.toFixed(3)}ms)`)}${note}`;
  if (test.skip) return styleText("gray", `﹣ ${text}`);
  if (test.fault === undefined) return styleText("green", `✔ ${text}`);
  return test.todo ? styleText("yellow", `⚠ ${text}`) : styleText("red", `✖ ${text}`);
}

/** A frame of the library's or of a built-in function, and the brace that may follow the last frame. */
const FOREIGN_FRAME = /\n +at (?:[^\n]*\bnode:[^\n{]*?|[^\n]*\((?:<anonymous>|index \d+)\))( \{)?(?=\n|$)/g;

/** An error with only the program's own frames. Those of the runner say nothing about the test. */
function describeError(error) {
  return error?.code === "ERR_TEST_FAILURE" ? error.message : inspect(error).replace(FOREIGN_FRAME, "$1");
}

class Report {
  /** The tests whose names have been printed above their children. */
  #announced = new Set();
  #failed = [];

  onStart(test) {
    for (const outer of test.path.slice(0, -1).filter((each) => !this.#announced.has(each))) {
      this.#announced.add(outer);
      print(`${indentOf(outer)}▶ ${outer.name}`);
    }
  }

  onFinish(test) {
    this.onStart(test);
    print(indentOf(test) + headline(test));
    for (const diagnostic of test.diagnostics) print(indentOf(test) + styleText("blue", `ℹ ${diagnostic}`));
    this.#noteFailure(test);
  }

  #noteFailure(test) {
    if (test.hasFailed && test.fault.error?.failureType !== "subtestsFailed") this.#failed.push(test);
  }

  onEnd({ counts, root }) {
    this.#noteFailure(root);
    for (const [name, count] of Object.entries({ ...counts, duration_ms: root.duration.toFixed(3) })) {
      print(styleText("blue", `ℹ ${name} ${count}`));
    }
    if (!root.hasFailed) return;
    process.exitCode = 1;
    print(styleText("red", "\n✖ failing tests:"));
    for (const test of this.#failed) {
      const { scriptName, lineNumber, columnNumber } = test.location ?? {};
      print(scriptName === undefined ? "" : `\ntest at ${scriptName}:${lineNumber}:${columnNumber}`);
      print(headline(test));
      print(describeError(test.fault.error).replace(/^(?=.)/gm, "  "));
    }
  }
}

/** Each result is both an event of `stream` and one of its chunks, as on node. */
class EventFeed {
  stream = new (require("stream").Readable)({ objectMode: true, read() {} });

  #send(type, data) {
    this.stream.emit(type, data);
    this.stream.push({ type, data });
  }

  #describe(test) {
    const { scriptName: file, lineNumber: line, columnNumber: column } = test.location ?? {};
    return { name: test.name, nesting: test.path.length - 1, file, line, column };
  }

  onStart(test) {
    this.#send("test:start", this.#describe(test));
  }

  onFinish(test) {
    const details = { duration_ms: test.duration, type: test.type, ...test.fault };
    const data = { ...this.#describe(test), details, skip: test.skip, todo: test.todo };
    this.#send(test.fault === undefined ? "test:pass" : "test:fail", data);
    for (const message of test.diagnostics) this.#send("test:diagnostic", { ...this.#describe(test), message });
  }

  onEnd({ counts: { pass: passed, fail: failed, ...others }, root }) {
    this.#send("test:summary", {
      success: !root.hasFailed,
      counts: { passed, failed, ...others },
      duration_ms: root.duration,
    });
    this.stream.push(null);
  }
}

module.exports = { EventFeed, Report };
