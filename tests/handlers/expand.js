// Makes and runs many small functions from one pattern. `programs.js` has the patterns, and explains their notation.
//
// `src/tools/handler_tests.rs` runs both scripts with each set of the engine's mechanisms, and compares their logs.

// One line for each function: the pattern that it came from, its body, and what each call gave.
var log = [];
// The arguments of the current call, for a body that needs them in globals.
var ga, gb, gc;
var historiesRun = 0;

// Every text that a pattern stands for.
function expand(pattern) {
  const tokens = pattern.split(/(\\\||[«|»])/);
  let position = 0;

  // Reads up to the next `|` or `»` at this depth, or to the end.
  function readSequence() {
    let texts = [""];
    while (position < tokens.length && tokens[position] !== "|" && tokens[position] !== "»") {
      const token = tokens[position++];
      const endings = token === "«" ? readGroup() : [token === "\\|" ? "|" : token];
      texts = texts.flatMap((text) => endings.map((ending) => text + ending));
    }
    return texts;
  }

  // Reads the choices after a `«`, and the `»` that closes them.
  function readGroup() {
    const texts = readSequence();
    while (tokens[position] === "|") {
      position++;
      texts.push(...readSequence());
    }
    if (tokens[position++] !== "»") throw new SyntaxError("a « is not closed");
    return texts;
  }

  const texts = readSequence();
  if (position < tokens.length) throw new SyntaxError(`a ${tokens[position]} is outside any « »`);
  return texts;
}

function show(value, depth = 0) {
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : typeof value + String(value);
  return depth > 1 ? "object" : `{${Object.keys(value).map((key) => key + show(value[key], depth + 1))}}`;
}

// Compiles `body` afresh, and calls it three times with each list of arguments that `history` gives, so that its sites
// pass through their states. Each call's entry has the result and `a`, which the body may have changed.
function runHistory(body, history) {
  // A text that had been compiled before would get the same code, with its sites as they were left.
  const text = `return function (a, b, c, o) { var r, s, n = 0; ${body} } // ${++historiesRun}`;
  const makeClosure = Function("A", "B", "C", text);
  const results = [];
  for (const [a, b, c] of history()) {
    for (let call = 0; call < 3; call++) {
      [ga, gb, gc] = [a, b, c];
      try {
        const result = makeClosure(a, b, c)(a, b, c, { a, b, c });
        results.push(show([result, a]));
      } catch (error) {
        results.push(error.name);
      }
    }
  }
  return results;
}

// Runs every body that `pattern` stands for, on each of the histories.
function programs(title, pattern, ...histories) {
  const [place] = new Error().stack.match(/programs\.js:\d+/);
  const origin = `${place} (${title})`;
  try {
    if (histories.length === 0) throw new TypeError("there is no history of arguments to run it on");
    for (const body of expand(pattern)) {
      const results = histories.map((history) => runHistory(body, history));
      log.push(`${origin}: ${body} => ${results.join(" ")}`.replaceAll("\n", " "));
    }
  } catch (error) {
    throw new Error(`the pattern at ${origin} cannot be run: ${error}`);
  }
}

// A pattern that computes `expression` into a register, and into the accumulator.
function asValue(expression) {
  return `«r = ${expression}; n = 1; return r|return ${expression}»`;
}

// A pattern that uses `condition` as a value, and in each kind of branch: forwards and backwards, if true and if false.
function asCondition(condition) {
  const forwards = `if («|!»(${condition})) r = 1; return r`;
  const backwards = `do { if (n++ > 1) break; } while («|!»(${condition})); return n`;
  return `«${asValue(condition)}|${forwards}|${backwards}»`;
}
