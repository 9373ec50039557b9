// `KeyObject`, for secret keys, which HMAC and HKDF take. There are no public or private keys.

const { Buffer } = require("buffer");
const { bytesArgument } = require("internal/crypto/hash");
const { validateObject, validateOneOf } = require("internal/validators");
const native = require("native/crypto");

const errors = () => require("internal/errors");

/** The bytes of each key. */
const secrets = new WeakMap();

class KeyObject {
  constructor() {
    throw errors().illegalConstructor();
  }

  static from() {
    throw errors().notProvided("crypto.KeyObject.from");
  }

  get type() {
    return "secret";
  }

  get symmetricKeySize() {
    return secrets.get(this).length;
  }

  get [Symbol.toStringTag]() {
    return "KeyObject";
  }

  equals(otherKeyObject) {
    if (!secrets.has(otherKeyObject)) throw errors().invalidArgType("otherKeyObject", "KeyObject", otherKeyObject);
    const [own, other] = [secrets.get(this), secrets.get(otherKeyObject)];
    return own.length === other.length && native.timingSafeEqual(own, other);
  }

  export(options = {}) {
    validateObject(options, "options");
    validateOneOf(options.format, "options.format", [undefined, "buffer", "jwk"]);
    const bytes = secrets.get(this);
    return options.format === "jwk" ? { kty: "oct", k: bytes.toString("base64url") } : Buffer.from(bytes);
  }
}

function createSecretKey(key, encoding) {
  const bytes = bytesArgument(key, "key", encoding);
  const object = Object.create(KeyObject.prototype);
  secrets.set(object, Buffer.from(new Uint8Array(bytes.buffer ?? bytes, bytes.byteOffset, bytes.byteLength)));
  return object;
}

/** The bytes of a `KeyObject`, or undefined for any other value. */
const secretOf = (value) => secrets.get(value);

module.exports = { KeyObject, createSecretKey, secretOf };
