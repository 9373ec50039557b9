// `stack` has V8's format, and V8's hooks.
const names = error => error.stack.split("\n").slice(1).map(line => line.match(/^    at (?:(.*) \()?/)[1]);
function inner() { return new TypeError("bad"); }
class Widget {
  constructor() { this.error = inner(); }
  build() { return [0].map(function each() { return new Widget(); })[0]; }
}
const error = new Widget().build().error;
error.message = "before the first read";
assert.equal(error.stack.split("\n")[0], "TypeError: before the first read");
assert.deepEqual(names(error).slice(0, 5), ["inner", "new Widget", "each", "Array.map", "Widget.build"]);
assert(/:3:\d+\)$/.test(error.stack.split("\n")[1]));
assert.deepEqual(Object.getOwnPropertyNames(error), ["stack", "message"]);
assert.equal(Object.getOwnPropertyDescriptor(new Error(), "stack").enumerable, false);

const overwritten = new Error();
overwritten.stack = "mine";
assert.equal(overwritten.stack, "mine");
assert(Object.freeze(new Error("cold")).stack.startsWith("Error: cold\n"));

// The constructors of subclasses are left out, and the engine's own errors have traces.
class Custom extends Error {}
function raise() { return new Custom(); }
assert.equal(names(raise())[0], "raise");
function fail() { try { null.x; } catch (caught) { return caught; } }
assert.equal(names(fail())[0], "fail");

function capture(object, hidden) { Error.captureStackTrace(object, hidden); return object; }
function outer(hidden) { return capture({ name: "Plain", message: "text" }, hidden); }
assert(outer().stack.startsWith("Plain: text\n    at capture "));
assert.equal(names(outer(capture))[0], "outer");
assert.equal(outer(raise).stack, "Plain: text");
assert.throws(TypeError, () => Error.captureStackTrace(Object.freeze({})));

Error.stackTraceLimit = 1;
assert.deepEqual(names(raise()), ["raise"]);
Error.stackTraceLimit = undefined;
assert.equal(raise().stack, undefined);
Error.stackTraceLimit = 10;

// The hook does not format the traces that it reads itself.
Error.prepareStackTrace = (subject, sites) => ({ subject, sites, nested: new Error("nested").stack });
const hooked = inner();
const { subject, sites: [site], nested } = hooked.stack;
Error.prepareStackTrace = undefined;
assert.equal(subject, hooked);
assert(nested.startsWith("Error: nested\n"));
assert.deepEqual([site.getFunctionName(), site.getLineNumber(), site.isConstructor()], ["inner", 3, false]);
assert.equal(String(site), `inner (${site.getFileName()}:3:${site.getColumnNumber()})`);

// Positions are found through a directory, in a function that has many.
const throwers = Array.from({ length: 300 }, () => "try { null.x } catch (error) { places.push(error.stack.match(/:(\\d+):/)[1]) }");
const places = Function(`const places = [];\n${throwers.join("\n")}\nreturn places`)();
assert.deepEqual(places.map((line) => line - places[0]), [...throwers.keys()]);
