// Making objects look as node's and the web's do.

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const ASYNC_ITERATOR_PROTOTYPE = Object.getPrototypeOf(Object.getPrototypeOf(async function* () {}.prototype));

/** An object with these properties and no prototype. */
const bare = (properties) => Object.assign(Object.create(null), properties);

/**
 * Makes `Child` extend `Parent`. Old packages call node's constructors as functions, as in `Stream.call(this)`, so those
 * cannot be classes.
 */
function inherit(Child, Parent) {
  Object.setPrototypeOf(Child.prototype, Parent.prototype);
  Object.setPrototypeOf(Child, Parent);
}

/** Copies the methods and accessors of `members`. Methods are enumerable, for the packages that copy them in turn. */
function defineMembers(target, members) {
  for (const key of Reflect.ownKeys(members)) {
    const descriptor = Object.getOwnPropertyDescriptor(members, key);
    Object.defineProperty(target, key, { ...descriptor, enumerable: "value" in descriptor });
  }
}

/** The descriptor of a property whose value `make` gives when it is first read. A script may assign to it. */
function lazily(make) {
  let value;
  let isMade = false;
  return {
    configurable: true,
    enumerable: true,
    get() {
      if (!isMade) value = make();
      isMade = true;
      return value;
    },
    set(replacement) {
      value = replacement;
      isMade = true;
    },
  };
}

/** Gives a class the marks of one of the web's: enumerable members, a tag, and an inspected form that has `shown`. */
function markAsInterface(Class, shown = undefined) {
  const { prototype } = Class;
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (name !== "constructor") Object.defineProperty(prototype, name, { enumerable: true });
  }
  Object.defineProperty(prototype, Symbol.toStringTag, { value: Class.name, configurable: true });
  if (shown === undefined) return;
  function show(depth, options, inspect) {
    if (depth < 0) return `[${this.constructor.name}]`;
    const fields = Object.fromEntries(shown.map((name) => [name, this[name]]));
    return `${this.constructor.name} ${inspect(fields, { ...options, depth })}`;
  }
  Object.defineProperty(prototype, INSPECT, { value: show, configurable: true, writable: true });
}

/** Puts each of `constants` on a class and on its prototype. */
function defineConstants(Class, constants) {
  for (const [name, value] of Object.entries(constants)) {
    Object.defineProperty(Class, name, { value, enumerable: true });
    Object.defineProperty(Class.prototype, name, { value, enumerable: true });
  }
}

module.exports = {
  ASYNC_ITERATOR_PROTOTYPE,
  INSPECT,
  bare,
  defineConstants,
  defineMembers,
  inherit,
  lazily,
  markAsInterface,
};
