// `AssertionError`, and the throwing of one.

const { INSPECT } = require("internal/objects");
const { validateObject } = require("internal/validators");

class AssertionError extends Error {
  constructor(options) {
    validateObject(options, "options");
    const { actual, expected, operator, message, stackStartFn, diff = "simple" } = options;
    const given = message === undefined || message === null ? undefined : String(message);
    super(require("internal/assert/messages").describeFailure(actual, expected, operator, given));
    const named = (name) => Object.defineProperty(this, "name", { value: name, writable: true, configurable: true });
    // The first line of the trace is fixed when it is first read, and node's has the code after the name.
    named("AssertionError [ERR_ASSERTION]");
    Error.captureStackTrace(this, stackStartFn ?? new.target);
    void this.stack;
    named("AssertionError");
    Object.assign(this, { generatedMessage: !given, code: "ERR_ASSERTION", actual, expected, operator, diff });
  }

  toString() {
    return `${this.name} [${this.code}]: ${this.message}`;
  }

  /** The message shows the two values already, so they are not opened a second time. */
  [INSPECT](depth, options, inspect) {
    return inspect(this, { ...options, customInspect: false, depth: 0 });
  }
}

/**
 * The text that a caller has given, if any, from the arguments after the values: a format and what fills it, or a
 * function of the two values. An error among them is thrown as it is.
 */
function givenMessage([message, ...rest], actual, expected) {
  if (message instanceof Error) throw message;
  if (typeof message === "function") return String(message(actual, expected));
  if (rest.length > 0) return require("native/inspect").format(message, ...rest);
  return message ?? undefined;
}

/** Throws an `AssertionError` of `details`. Its message is the `given` one, or else exactly what `generate` makes. */
function failWith(details, given, generate) {
  const error = new AssertionError({ ...details, operator: undefined, message: given ?? generate() });
  throw Object.assign(error, { generatedMessage: given === undefined, operator: details.operator });
}

module.exports = { AssertionError, failWith, givenMessage };
