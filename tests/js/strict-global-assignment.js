"use strict";
// A global that strict code assigns to must exist both before and after the value is computed.

const assign = (compute) => (target = compute());
const destructure = (compute) => ([target = compute()] = []);
const create = () => (globalThis.target = "created");

function checkStore(store) {
  for (let round = 0; round < 3; round++) {
    assert.throws(ReferenceError, () => store(create));
    assert.equal(target, "created");
    for (const value of [1, 2, 3]) {
      store(() => value);
      assert.equal(target, value);
    }
    assert.throws(ReferenceError, () => store(() => delete globalThis.target));
  }
}

test("an assignment needs the global before and after", () => checkStore(assign));
test("a destructuring assignment needs the global before and after", () => checkStore(destructure));
