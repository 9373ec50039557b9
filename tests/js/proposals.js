// What test262 leaves unchecked of the proposals, and a sloppy function's `caller` and `arguments`.

test("a decorator cannot see its class's name before the class has it", () => {
  const callEarly = (method) => void method();
  assert.throws(ReferenceError, () => class Early { @callEarly method() { return Early; } });
});

test("a method's source leaves out its decorators, and a class's has them", () => {
  const keep = () => {};
  const Shown = @keep class { @keep /* note */ static method() {} };
  assert.equal(String(Shown.method), "method() {}");
  assert(String(Shown).startsWith("@keep class"));
});

test("decorators may await and yield, and each evaluation of a class has its own", () => {
  function* define() {
    return class { @(yield) x = 1; };
  }
  const values = [2, 3].map((factor) => {
    const steps = define();
    steps.next();
    return steps.next(() => (first) => first * factor).value;
  });
  assert.deepEqual(values.map((Class) => new Class().x), [2, 3]);
});

test("an accessor keeps its value where only its getter and setter reach", () => {
  const key = Symbol("key");
  class Box {
    accessor [key] = 1;
    static accessor 0 = function () {};
  }
  const { get, set } = Object.getOwnPropertyDescriptor(Box.prototype, key);
  const box = new Box();
  box[key]++;
  assert.deepEqual([box[key], Reflect.ownKeys(box), get.name, set.length, Box[0].name], [2, [], "get [key]", 1, "0"]);
  assert.throws(TypeError, () => get.call({}));
});

test("a decorator stands only before a class or one of its elements", () => {
  const sources = ["class A { @d constructor() {} }", "class A { m(@d x) {} }", "class A { @d static {} }", "@d let x"];
  for (const source of [...sources, "class A { @d public x }", "class A { accessor constructor }", "({ @d m() {} })"]) {
    assert.throws(SyntaxError, () => eval(source), source);
  }
});

test("nothing of the host writes to an immutable buffer", () => {
  const buffer = new ArrayBuffer(8).transferToImmutable();
  const bytes = Buffer.from(buffer);
  const writes = [
    () => bytes.write("a"),
    () => bytes.fill("ab"),
    () => bytes.writeUInt32BE(1),
    () => Buffer.from("a").copy(bytes),
    () => new TextEncoder().encodeInto("a", bytes),
    () => crypto.getRandomValues(bytes),
    () => Array.prototype.fill.call(bytes, 1),
  ];
  for (const write of writes) assert.throws(TypeError, write, String(write));
  assert.throws(DOMException, () => structuredClone(buffer, { transfer: [buffer] }));
  assert(bytes.every((byte) => byte === 0) && structuredClone(buffer).immutable);
});

test("a warm store does not write to an immutable buffer", () => {
  const store = (array) => void (array[0] = 1);
  for (let count = 0; count < 200; count++) store(new Int32Array(1));
  const array = new Int32Array(new ArrayBuffer(4).transferToImmutable());
  store(array);
  assert.equal(array[0], 0);
});

test("a warm class adds no private field to an object that is not extensible", () => {
  class Stamp extends class { constructor(object) { return object; } } { #mark; }
  const target = {};
  for (let count = 0; count < 5; count++) new Stamp({}), new Stamp(new Proxy(target, {}));
  assert.throws(TypeError, () => new Stamp(Object.freeze({})));
  assert.throws(TypeError, () => new Stamp(new Proxy(Object.freeze(target), {})));
});

test("an error keeps a stack of its own beside the accessor", () => {
  const error = new RangeError("own");
  const { get } = Object.getOwnPropertyDescriptor(Error.prototype, "stack");
  assert(Object.getOwnPropertyNames(error).includes("stack") && get.call(error) === error.stack);
  error.stack = undefined;
  assert.deepEqual([error.stack, Object.keys(error), get.call(error)], [undefined, [], "RangeError: own"]);
});

test("no object leaves a ShadowRealm or enters it through the stack", () => {
  const inspect = new ShadowRealm().evaluate(`(function inspect() {
    Error.prepareStackTrace = (_, sites) => sites.slice(1).some((site) => site.getFunction() ?? site.getThis());
    return new Error().stack || inspect.caller !== null;
  })`);
  assert.equal((function outside() { return [inspect()][0]; })(), false);
});

test("a ShadowRealm's imports are its own", async () => {
  const realm = new ShadowRealm();
  const module = `import data from "data:application/json,[]" with { type: "json" }; export const own = data instanceof Array`;
  assert.equal(await realm.importValue(`data:text/javascript,${encodeURIComponent(module)}`, "own"), true);
  assert.equal(realm.evaluate("typeof process + typeof require + typeof console"), "undefinedundefinedobject");
});

function caller() {
  return caller.caller;
}

test("caller passes over eval, call and bound functions, and hides all that is not sloppy", () => {
  const sloppy = [
    function direct() { return [caller()][0]; },
    function evaluating() { return [eval("caller()")][0]; },
    function calling() { return [caller.call()][0]; },
    function binding() { return [caller.bind()()][0]; },
  ];
  for (const each of sloppy) assert.equal(each(), each, each.name);
  assert.equal([0].map(caller)[0], null);
  assert.equal((function () { "use strict"; return [caller()][0]; })(), null);
});

test("arguments is a copy of those of the innermost call", () => {
  const read = () => [...outer.arguments];
  function outer(first, depth) {
    first = "changed";
    return depth > 0 ? outer(1, depth - 1, "extra") : read();
  }
  for (let count = 0; count < 200; count++) assert.deepEqual(outer(0, 1), ["changed", 0, "extra"]);
  assert.equal(outer.arguments, null);
});
