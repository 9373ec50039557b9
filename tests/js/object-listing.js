// Listing an object's properties sees the changes that getters and setters make along the way.
const changing = () => ({ get a() { delete this.b; this.c = "new"; this.late = 1; return 1; }, b: 2, c: 3 });
assert.deepEqual(Object.values(changing()), [1, "new"]);
assert.deepEqual(Object.entries(changing()), [["a", 1], ["c", "new"]]);
assert.deepEqual(Object.assign({}, changing()), { a: 1, c: "new" });

const source = { a: 1, b: 2, c: 3 };
const target = { set a(_) { source.b = 20; Object.defineProperty(source, "c", { enumerable: false }); } };
Object.assign(target, source);
assert.equal(target.b, 20);
assert.equal("c" in target, false);

// Indices come first and symbols last, whenever they were added.
const order = [];
const recorder = new Proxy({}, { set: (_, key) => order.push(String(key)) });
Object.assign(recorder, { [Symbol("s")]: 0, z: 0 }, { y: 0, 1: 0 });
assert.deepEqual(order, ["z", "Symbol(s)", "1", "y"]);

// The keys of a shape are shared, but the array is the caller's.
Object.keys({ p: 1 }).push("q");
assert.deepEqual(Object.keys({ p: 1 }), ["p"]);
