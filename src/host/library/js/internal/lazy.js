// Putting off the loading of a class until something needs what it provides.

/**
 * Makes `object` inherit from a stand-in. When a lookup first gets past the object's own properties, `complete` is
 * called, and must give the object its real prototype. The keys in `absent` are known not to be there.
 */
function inheritLazily(object, complete, absent = []) {
  const first = Object.getPrototypeOf(object);
  function prototype() {
    if (Object.getPrototypeOf(object) === standIn) {
      Object.setPrototypeOf(object, first);
      complete();
    }
    return Object.getPrototypeOf(object);
  }
  /** Where a lookup goes on. The one that completes the object starts again, since it may have gained properties. */
  function rest() {
    const isFirst = Object.getPrototypeOf(object) === standIn;
    const real = prototype();
    return isFirst ? object : real;
  }
  const traps = {
    get: (_, key, receiver) => (absent.includes(key) ? undefined : Reflect.get(rest(), key, receiver)),
    set: (_, key, value, receiver) => Reflect.set(prototype(), key, value, receiver),
    has: (_, key) => key in rest(),
    getPrototypeOf: prototype,
  };
  const standIn = new Proxy({}, traps);
  Object.setPrototypeOf(object, standIn);
}

/** Makes a subclass of the class that `load` gives, which is loaded when that is first needed. */
function extendLazily(constructor, load) {
  inheritLazily(constructor, () => Object.setPrototypeOf(constructor, load()));
  inheritLazily(constructor.prototype, () => Object.setPrototypeOf(constructor.prototype, load().prototype));
}

module.exports = { extendLazily, inheritLazily };
