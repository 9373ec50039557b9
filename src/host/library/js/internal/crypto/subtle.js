// `crypto.subtle`, of which only digests and HMAC are provided.

const native = require("native/crypto");
const { classOf } = require("native/types");
const { markAsInterface } = require("internal/objects");

const errors = () => require("internal/errors");

const ABSENT = ["decrypt", "deriveBits", "deriveKey", "encrypt", "unwrapKey", "wrapKey"];
const KEYED = ["exportKey", "generateKey", "importKey", "sign", "verify"];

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
for (const name of KEYED) {
  SubtleCrypto.prototype[name] = async (...args) => require("internal/crypto/web_keys")[name](...args);
}
markAsInterface(SubtleCrypto);

module.exports = { subtle: Object.create(SubtleCrypto.prototype) };
