// Makes and runs many small functions from one pattern. `programs.js` has the patterns.
//
// In a pattern, `«x|y»` stands for each of its choices in turn, and `\|` for a bar.
// A function's first three arguments can be reached in
// every way that gives an operand a different kind:
//
//   register   a b c        accumulator   o.a o.b o.c        context slot   A B C        global   ga gb gc
var log = [];
var ga, gb, gc;

function expand(pattern) {
  const tokens = pattern.split(/(\\\||[«|»])/).reverse();
  const choices = () => {
    const [finished, end] = [[], [undefined, "»", "|"]];
    let token;
    do {
      let texts = [""];
      while (!end.includes((token = tokens.pop()))) {
        const parts = token === "«" ? choices() : [token.replace("\\|", "|")];
        texts = texts.flatMap((text) => parts.map((part) => text + part));
      }
      finished.push(...texts);
    } while (token === "|");
    return finished;
  };
  return choices();
}

function show(value, depth = 0) {
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : typeof value + String(value);
  return depth > 1 ? "object" : `{${Object.keys(value).map((key) => key + show(value[key], depth + 1))}}`;
}

// Each history is a function that gives lists of arguments. A fresh copy of each function is called with one list after
// another, and with each three times, so that its sites pass through their states.
function programs(pattern, ...histories) {
  for (const body of expand(pattern)) {
    const results = histories.map((history) => {
      const make = Function("A", "B", "C", `return function (a, b, c, o) { var r, s, n = 0; ${body} }`);
      const attempt = ([a, b, c]) => {
        [ga, gb, gc] = [a, b, c];
        try {
          return show([make(a, b, c)(a, b, c, { a, b, c }), a]);
        } catch (error) {
          return error.name;
        }
      };
      return history().flatMap((values) => [attempt(values), attempt(values), attempt(values)]);
    });
    log.push(`${body} => ${results.join(" ")}`.replaceAll("\n", " "));
  }
}

// An expression with its result in a register, and in the accumulator.
const value = (expression) => `«r = ${expression}; n = 1; return r|return ${expression}»`;

// A condition as a value, and as each kind of branch.
const test = (condition) =>
  `«${value(condition)}|if («|!»(${condition})) r = 1; return r|do { if (n++ > 1) break; } while («|!»(${condition})); return n»`;
