// `stack` has V8's format, and V8's hooks.
const names = error => error.stack.split("\n").slice(1).map(line => line.match(/^    at (?:(.*) \()?/)[1]);
function inner() { return new TypeError("bad"); }
class Widget {
  constructor() { this.error = inner(); }
  build() { return [0].map(function each() { return new Widget(); })[0]; }
}
class Custom extends Error {}
function raise() { return new Custom(); }

test("a trace names each frame, and takes its message when it is first read", () => {
  const error = new Widget().build().error;
  error.message = "before the first read";
  assert.equal(error.stack.split("\n")[0], "TypeError: before the first read");
  assert.deepEqual(names(error).slice(0, 5), ["inner", "new Widget", "each", "Array.map", "Widget.build"]);
  assert(/:3:\d+\)$/.test(error.stack.split("\n")[1]));
  assert.deepEqual(Object.getOwnPropertyNames(error), ["stack", "message"]);
  assert.equal(Object.getOwnPropertyDescriptor(new Error(), "stack").enumerable, false);
});

test("`stack` can be overwritten, and read from a frozen error", () => {
  const overwritten = new Error();
  overwritten.stack = "mine";
  assert.equal(overwritten.stack, "mine");
  assert(Object.freeze(new Error("cold")).stack.startsWith("Error: cold\n"));
});

test("the constructors of subclasses are left out", () => {
  assert.equal(names(raise())[0], "raise");
});

test("the engine's own errors have traces", () => {
  function fail() { try { null.x; } catch (caught) { return caught; } }
  assert.equal(names(fail())[0], "fail");
});

test("captureStackTrace hides the frames from a given function up", () => {
  function capture(object, hidden) { Error.captureStackTrace(object, hidden); return object; }
  function outer(hidden) { return capture({ name: "Plain", message: "text" }, hidden); }
  assert(outer().stack.startsWith("Plain: text\n    at capture "));
  assert.equal(names(outer(capture))[0], "outer");
  assert.equal(outer(raise).stack, "Plain: text");
  assert.throws(TypeError, () => Error.captureStackTrace(Object.freeze({})));
});

test("stackTraceLimit shortens or removes a trace", () => {
  Error.stackTraceLimit = 1;
  assert.deepEqual(names(raise()), ["raise"]);
  Error.stackTraceLimit = undefined;
  assert.equal(raise().stack, undefined);
  Error.stackTraceLimit = 10;
});

test("prepareStackTrace gets call sites, and does not format the traces that it reads itself", () => {
  Error.prepareStackTrace = (subject, sites) => ({ subject, sites, nested: new Error("nested").stack });
  const hooked = inner();
  const { subject, sites: [site], nested } = hooked.stack;
  Error.prepareStackTrace = undefined;
  assert.equal(subject, hooked);
  assert(nested.startsWith("Error: nested\n"));
  assert.deepEqual([site.getFunctionName(), site.getLineNumber(), site.isConstructor()], ["inner", 3, false]);
  assert.equal(String(site), `inner (${site.getFileName()}:3:${site.getColumnNumber()})`);
});

test("positions are found in a function that has many", () => {
  const throwers = Array.from({ length: 300 }, () => "try { null.x } catch (error) { places.push(error.stack.match(/:(\\d+):/)[1]) }");
  const places = Function(`const places = [];\n${throwers.join("\n")}\nreturn places`)();
  assert.deepEqual(places.map((line) => line - places[0]), [...throwers.keys()]);
});
