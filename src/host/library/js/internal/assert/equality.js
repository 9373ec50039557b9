// Deep equality, as `node:assert` defines it.
//
// | mode       | primitives by | prototypes | symbols | `actual` may have more |
// | loose      | `==`          | no         | no      | no                     |
// | structural | `Object.is`   | no         | yes     | no                     |
// | strict     | `Object.is`   | yes        | yes     | no                     |
// | partial    | `Object.is`   | no         | yes     | yes                    |

const { classOf, namedKeys } = require("native/types");
const { URL } = require("native/web");

const { hasOwnProperty, propertyIsEnumerable, toString } = Object.prototype;

const WRAPPERS = { __proto__: null, BigInt, Boolean, Date, Number, String, Symbol };

const isObject = (value) => typeof value === "object" && value !== null;

/** The class of an object. A proxy passes for what it stands for, as far as that can be seen. */
function kindOf(object) {
  if (Array.isArray(object)) return "Array";
  const kind = classOf(object);
  if (kind !== "Object" && kind !== "Proxy") return kind;
  return object instanceof Error ? "Error" : "Object";
}

function bytesOf(data) {
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
}

class Comparison {
  #mode;
  /** The objects that are being compared, each of `actual` with those that it is being compared with. */
  #assumed = new Map();

  constructor(mode) {
    this.#mode = mode;
  }

  equal(actual, expected) {
    if (Object.is(actual, expected)) return true;
    if (!isObject(actual) || !isObject(expected)) {
      return this.#mode === "loose" && !isObject(actual) && !isObject(expected) && actual == expected;
    }
    const kind = kindOf(actual);
    if (kind !== kindOf(expected) || toString.call(actual) !== toString.call(expected)) return false;
    if (this.#mode === "strict" && Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected)) return false;
    // In a cycle, two objects are equal unless something else shows that they are not.
    const partners = this.#assumed.get(actual) ?? [];
    if (partners.includes(expected)) return true;
    this.#assumed.set(actual, [...partners, expected]);
    const isEqual = this.#contents(kind, actual, expected) && this.#properties(kind, actual, expected);
    if (partners.length > 0) this.#assumed.set(actual, partners);
    else this.#assumed.delete(actual);
    return isEqual;
  }

  #contents(kind, actual, expected) {
    if (kind in WRAPPERS) {
      const { valueOf } = WRAPPERS[kind].prototype;
      return Object.is(valueOf.call(actual), valueOf.call(expected));
    }
    switch (kind) {
      case "Array":
        return this.#elements(actual, expected);
      case "TypedArray":
        if (this.#mode === "loose" || this.#mode === "partial") return this.#elements(actual, expected);
        return this.#elements(bytesOf(actual), bytesOf(expected));
      case "ArrayBuffer":
      case "SharedArrayBuffer":
      case "DataView":
        return this.#elements(bytesOf(actual), bytesOf(expected));
      case "RegExp":
        return ["source", "flags", "lastIndex"].every((name) => actual[name] === expected[name]);
      case "Error":
        return ["name", "message", "cause", "errors"].every((name) => this.#errorField(actual, expected, name));
      case "Set":
        return this.#entries(actual, expected, () => undefined);
      case "Map":
        return this.#entries(actual, expected, (map, key) => map.get(key));
      case "Promise":
      case "WeakMap":
      case "WeakSet":
        return false;
      default:
        return !(actual instanceof URL && expected instanceof URL) || actual.href === expected.href;
    }
  }

  #errorField(actual, expected, name) {
    if (this.#mode === "partial" && (expected[name] === undefined || expected[name] === "")) return true;
    if (name === "cause" && Object.hasOwn(actual, name) !== Object.hasOwn(expected, name)) return false;
    return this.equal(actual[name], expected[name]);
  }

  #elements(actual, expected) {
    if (this.#mode === "partial") return this.#hasSubsequence(actual, expected);
    if (actual.length !== expected.length) return false;
    for (let index = 0; index < actual.length; index++) {
      const item = actual[index];
      if (item === undefined && !(hasOwnProperty.call(actual, index) && hasOwnProperty.call(expected, index))) {
        // An array with holes may be far longer than what it holds.
        return this.#listed(actual, expected, Object.keys(actual), Object.keys(expected));
      }
      if (!this.equal(item, expected[index])) return false;
    }
    return true;
  }

  /** Whether `actual` has all the elements of `expected`, in their order. */
  #hasSubsequence(actual, expected) {
    const wanted = Array.prototype.filter.call(expected, () => true);
    let found = 0;
    for (let index = 0; index < actual.length && found < wanted.length; index++) {
      if (index in actual && this.equal(actual[index], wanted[found])) found++;
    }
    return found === wanted.length && actual.length >= expected.length;
  }

  /** Pairs off the entries of two sets or maps, in any order. */
  #entries(actual, expected, valueOf) {
    if (this.#mode === "partial" ? actual.size < expected.size : actual.size !== expected.size) return false;
    const hasSameValue = (key, wanted) => this.equal(valueOf(actual, key), valueOf(expected, wanted));
    const unpaired = new Set(actual.keys());
    const sought = [];
    for (const key of expected.keys()) {
      if (unpaired.has(key) && hasSameValue(key, key)) unpaired.delete(key);
      else if (isObject(key) || this.#mode === "loose") sought.push(key);
      else return false;
    }
    return sought.every((wanted) => {
      for (const key of unpaired) {
        if (this.equal(key, wanted) && hasSameValue(key, wanted)) return unpaired.delete(key);
      }
      return false;
    });
  }

  #properties(kind, actual, expected) {
    const keysOf = (object) => {
      const keys = kind === "Array" || kind === "TypedArray" ? namedKeys(object) : enumerableKeys(object);
      return this.#mode === "loose" ? keys.filter((key) => typeof key === "string") : keys;
    };
    return this.#listed(actual, expected, keysOf(actual), keysOf(expected));
  }

  #listed(actual, expected, actualKeys, expectedKeys) {
    if (this.#mode !== "partial" && actualKeys.length !== expectedKeys.length) return false;
    for (const key of expectedKeys) {
      if (!propertyIsEnumerable.call(actual, key) || !this.equal(actual[key], expected[key])) return false;
    }
    return true;
  }
}

function enumerableKeys(object) {
  const symbols = Object.getOwnPropertySymbols(object).filter((symbol) => propertyIsEnumerable.call(object, symbol));
  return [...Object.keys(object), ...symbols];
}

const isDeepEqual = (actual, expected, mode) => new Comparison(mode).equal(actual, expected);

module.exports = { isDeepEqual };
