// What `for-in` visits, and which traps it calls, when a proxy is the object or one of its prototypes.

function traced(name, target) {
  const handler = {};
  for (const trap of ["ownKeys", "getOwnPropertyDescriptor", "has"]) {
    handler[trap] = (...values) => {
      print(name, trap, values[1] ?? "");
      return Reflect[trap](...values);
    };
  }
  return new Proxy(target, handler);
}

function walk(object, change) {
  for (const key in object) {
    print("visit", key);
    change();
  }
}

const own = { a: 1, b: 2, c: 3 };
walk(traced("own", own), () => delete own.b);

const inherited = { b: 2, c: 3 };
walk({ __proto__: new Proxy(inherited, {}), a: 1 }, () => delete inherited.b);

const shadowing = { __proto__: { b: 0 }, a: 1, b: 2 };
walk(new Proxy(shadowing, {}), () => delete shadowing.b);

const hiding = { a: 1, b: 2, c: 3 };
walk(traced("hiding", hiding), () => Object.defineProperty(hiding, "b", { enumerable: false }));

const elements = [1, 2, 3];
walk(traced("elements", elements), () => elements.pop());

walk(new Proxy({}, { ownKeys: () => ["missing"] }), () => {});
