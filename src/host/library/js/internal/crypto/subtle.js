// `crypto.subtle`, of which only `digest` is provided.

const native = require("native/crypto");
const { classOf } = require("native/types");
const { markAsInterface } = require("internal/objects");

const errors = () => require("internal/errors");

/** The methods that need keys. */
const ABSENT = [
  "decrypt",
  "deriveBits",
  "deriveKey",
  "encrypt",
  "exportKey",
  "generateKey",
  "importKey",
  "sign",
  "unwrapKey",
  "verify",
  "wrapKey",
];

class SubtleCrypto {
  constructor() {
    throw errors().illegalConstructor();
  }

  async digest(algorithm, data) {
    if (arguments.length < 2) throw errors().missingArgs("algorithm", "data");
    if (!ArrayBuffer.isView(data) && classOf(data) !== "ArrayBuffer") {
      throw errors().invalidArgType("data", ["ArrayBuffer", "Buffer", "TypedArray", "DataView"], data);
    }
    const name = `${typeof algorithm === "object" ? algorithm?.name : algorithm}`.toLowerCase();
    if (!/^sha-1$|^sha3?-(256|384|512)$/.test(name)) {
      const { DOMException } = require("internal/dom_exception");
      throw new DOMException("Unrecognized algorithm name", "NotSupportedError");
    }
    const hash = native.start(name.replace("sha-", "sha"));
    native.update(hash, data);
    return native.digest(hash).buffer;
  }
}

for (const name of ABSENT) {
  SubtleCrypto.prototype[name] = async () => {
    throw errors().notProvided(`crypto.subtle.${name}`);
  };
}
markAsInterface(SubtleCrypto);

module.exports = { subtle: Object.create(SubtleCrypto.prototype) };
