// A million turns of each family of opcodes. The result is the names of those that came out right.
const TURNS = 1e6;
var counter = 0;

const families = {
  arithmetic() {
    let n = 0;
    for (let i = 0; i < TURNS; i++) n = ((n + i * 2 - i / 1) % 1) + (-~n << 0 >> 0 >>> 0 | 0 ^ 0 & i);
    return n;
  },
  compare() {
    let n = 0;
    for (let i = 0; i < TURNS; i++) n += i >= 0 && i !== -1 && typeof i === "number" && i != null && families instanceof Object;
    return n;
  },
  control() {
    let n = 0;
    for (let i = 0; i < TURNS; i++) {
      try {
        switch (i & 3) {
          case 0: throw i;
          case 1: case 2: case 3: continue;
        }
      } catch {
      } finally {
        n++;
      }
    }
    return n;
  },
  variable() {
    let n = 0;
    for (let i = 0; i < TURNS; i++) (() => (n += i - counter++ + 1))();
    return n;
  },
  property() {
    const object = { n: 0, get same() { return this.n; }, set same(n) { this.n = n; } };
    for (let i = 0; i < TURNS; i++) object.same += "a".length;
    return object.n;
  },
  element() {
    const [dense, typed, table] = [[0], new Float64Array(1), { key: 0 }];
    for (let i = 0, key = "key"; i < TURNS; i++) table[key] = typed[0] = dense[0] = table[key] + 1;
    return typed[0];
  },
  call() {
    const down = (depth) => (depth === 0 ? 0 : 1 + down.call(null, Math.abs(depth - 1)));
    let n = 0;
    while (n < TURNS) n += down.apply(null, [5000]);
    return n;
  },
  literal() {
    let n = 0;
    for (let i = 0; i < TURNS; i++) n += [{ text: `${i & 1}` }, () => {}][0].text.length;
    return n;
  },
  class() {
    class Base { #one = 1; one() { return this.#one; } }
    class Derived extends Base { one() { return super.one(); } }
    let n = 0;
    for (let i = 0; i < TURNS; i++) n += new Derived().one();
    return n;
  },
  iteration() {
    let n = 0;
    for (const [object] of Array(TURNS).fill([{ a: 1 }])) for (const key in object) n += object[key];
    return n;
  },
  coroutine() {
    function* ones() { for (let i = 0; i < TURNS; i++) yield 1; }
    let n = 0;
    for (const one of ones()) n += one;
    return n;
  },
  straight() {
    const run = new Function("n", "n++;".repeat(TURNS / 20) + "return n;");
    return Array(20).fill().reduce(run, 0);
  },
};

Object.keys(families).filter((name) => families[name]() === TURNS).join();
