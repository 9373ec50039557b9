// Work that should cost in proportion to its size: `stampede scaling.js NAME FACTOR`. With no name, it lists them.
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
// The numbers all have six digits, so that ten times the lines are ten times the text.
const lines = (count, make, end = "\n") => times(count, (i) => make(1e5 + i)).join(end);
const run = eval;

// Makes as much garbage again as there is live data, so that collections meet the whole of it.
function churn(live, count) {
  let last;
  for (let i = 0; i < count; i++) last = { i, pair: [i, i] };
  return [live, last];
}

// Each has its size at a factor of one, which for those that allocate is enough to need the collector.
const CASES = {
  "heap: a linked list": [3e5, (n) => {
    let list = null;
    for (let i = 0; i < n; i++) list = { i, list };
    churn(list, n);
  }],
  "heap: an array of objects": [2e5, (n) => churn(times(n, (i) => ({ i, inner: [i] })), n)],
  "heap: old objects replaced": [1e5, (n) => {
    const live = times(n, (i) => ({ i }));
    for (let i = 0; i < 4 * n; i++) live[(i * 7919) % n] = { i, inner: [i] };
  }],
  "heap: a Map": [5e4, (n) => churn(new Map(times(n, (i) => ["key " + i, { i }])), 4 * n)],
  "heap: a dictionary": [5e4, (n) => churn(Object.fromEntries(times(n, (i) => ["key " + i, { i }])), 4 * n)],
  "heap: a chain in a WeakMap": [5e4, (n) => {
    const keys = times(n, () => ({})), map = new WeakMap();
    for (let i = n - 1; i > 0; i--) map.set(keys[i - 1], keys[i]);
    keys.length = 1;
    churn([keys, map], 4 * n);
  }],
  "heap: pending promises": [3e4, (n) => churn(times(n, async (i) => i + (await new Promise(() => {}))), 4 * n)],
  "heap: queued jobs": [5e4, (n) => churn(times(n, (i) => Promise.resolve(i).then(Object)), 4 * n)],
  "heap: a deep stack": [1e4, (n) => {
    const descend = (depth) => (depth ? [churn(null, 30), descend(depth - 1)] : null);
    descend(n);
  }],
  "source: functions": [1e3, (n) => run(lines(n, (i) => `function f${i}(a) { return a + ${i} } f${i}(1);`))],
  "source: statements": [2e3, (n) => run(`(function (a) { ${lines(n, (i) => `if (a.k${i}) a.k${i} = "${i}";`)} })({})`)],
  "source: variables": [2e3, (n) => run(`(function () { ${lines(n, (i) => `let v${i} = () => v${(i + 1e5) >> 1};`)} })()`)],
  "source: a switch": [2e3, (n) => run(`switch (1) { ${lines(n, (i) => `case ${i}: Object(${i}); break;`)} }`)],
  "source: a literal": [3e3, (n) => run(`({ ${lines(n, (i) => `k${i}: [${i}, "${i}"],`)} })`)],
  "source: a class": [1e3, (n) => run(`new class { ${lines(n, (i) => `#f${i} = ${i}; m${i}() { return this.#f${i} }`)} }`)],
  "source: errors caught": [500, (n) => run(lines(n, (i) => `try { null.k${i} } catch (error) { error.stack }`))],
  "source: errors on one line": [500, (n) => run(lines(n, (i) => `Error("é${i}").stack;`, ""))],
  "subject: a global match": [8e4, (n) => "one two, ".repeat(n).match(/\w+/g)],
  "subject: a failing search": [1e5, (n) => /\w+@\w+\.org/.test("one@two ".repeat(n))],
  "subject: a group repeated": [5e4, (n) => /^(?:(a)|b)*$/.exec("ab".repeat(n))],
  "subject: sticky tokens": [2e4, (n) => {
    const text = "x = 1; ".repeat(n), token = /\s*(\w+|\S)/y;
    while (token.test(text));
  }],
  "subject: replace": [2e4, (n) => "α1 β22 ".repeat(n).replace(/\d+/g, (digits) => digits.length)],
  "subject: split and join": [15e4, (n) => "one,two,".repeat(n).split(",").join(" ")],
  "subject: appended and read": [5e4, (n) => {
    for (let text = "", i = 0; i < n; i++) (text += "ab").charCodeAt(i);
  }],
  "subject: eaten from the front": [2e4, (n) => {
    for (let text = "word ".repeat(n); text; ) text = text.slice(/^\w+ /.exec(text)[0].length);
  }],
  "subject: JSON": [1e4, (n) => JSON.parse(JSON.stringify(times(n, (i) => ({ i, name: "n" + i, tags: [i / 4] }))))],
};

const [, name, factor] = scriptArgs;
if (name) CASES[name][1](CASES[name][0] * factor);
else print(Object.keys(CASES).join("\n"));
