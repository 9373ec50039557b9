// `CryptoKey`, and the methods of `crypto.subtle` that take one. The only algorithm is HMAC.

const { DOMException } = require("internal/dom_exception");
const { markAsInterface } = require("internal/objects");
const native = require("native/crypto");
const { classOf } = require("native/types");
const { crypto } = require("native/web");

const errors = () => require("internal/errors");

/** The size of a block of each hash function, in bits, which is that of a new key. */
const BLOCK_SIZES = { __proto__: null, "SHA-1": 512, "SHA-256": 512, "SHA-384": 1024, "SHA-512": 1024 };

/** For each key: its `bytes`, the name of its `hash`, whether it is `extractable`, and its `usages`. */
const records = new WeakMap();

class CryptoKey {
  constructor() {
    throw errors().illegalConstructor();
  }

  get type() {
    return "secret";
  }

  get extractable() {
    return records.get(this).extractable;
  }

  get algorithm() {
    const { bytes, hash } = records.get(this);
    return { name: "HMAC", hash: { name: hash }, length: 8 * bytes.length };
  }

  get usages() {
    return [...records.get(this).usages];
  }
}

markAsInterface(CryptoKey, ["type", "extractable", "algorithm", "usages"]);

const nameOf = (algorithm) => `${typeof algorithm === "object" ? algorithm?.name : algorithm}`.toUpperCase();

function requireHmac(algorithm) {
  if (nameOf(algorithm) !== "HMAC") throw errors().notProvided(`${nameOf(algorithm)}, in crypto.subtle,`);
}

function hashOf(algorithm) {
  requireHmac(algorithm);
  const hash = nameOf(algorithm.hash);
  if (!(hash in BLOCK_SIZES)) throw new DOMException("Unrecognized algorithm name", "NotSupportedError");
  if (algorithm.length % 8 > 0) throw errors().notProvided("A key that is not a whole number of bytes");
  return hash;
}

function bytesOf(data, name) {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (classOf(data) === "ArrayBuffer") return new Uint8Array(data);
  throw errors().invalidArgType(name, ["ArrayBuffer", "Buffer", "TypedArray", "DataView"], data);
}

function newKey(bytes, hash, extractable, givenUsages) {
  const usages = [...new Set(givenUsages)];
  if (usages.length === 0 || !usages.every((usage) => usage === "sign" || usage === "verify")) {
    throw new DOMException("The usages of an HMAC key must be 'sign', 'verify' or both", "SyntaxError");
  }
  const key = Object.create(CryptoKey.prototype);
  records.set(key, { bytes, hash, extractable: Boolean(extractable), usages });
  return key;
}

function recordOf(key) {
  if (!records.has(key)) throw errors().invalidArgType("key", "CryptoKey", key);
  return records.get(key);
}

const jwkAlgorithm = (hash) => hash.replace("SHA-", "HS");

function bytesOfJwk(jwk, hash, extractable, usages) {
  const isSound =
    jwk?.kty === "oct" &&
    typeof jwk.k === "string" &&
    (jwk.alg ?? jwkAlgorithm(hash)) === jwkAlgorithm(hash) &&
    (jwk.use ?? "sig") === "sig" &&
    (jwk.ext !== false || !extractable) &&
    [...usages].every((usage) => jwk.key_ops?.includes(usage) ?? true);
  if (!isSound) throw new DOMException("Invalid keyData", "DataError");
  return Uint8Array.fromBase64(jwk.k, { alphabet: "base64url" });
}

function isJwk(format) {
  if (format === "raw" || format === "raw-secret" || format === "jwk") return format === "jwk";
  throw new DOMException(`An HMAC key has no ${format} format`, "NotSupportedError");
}

function importKey(format, keyData, algorithm, extractable, usages) {
  const hash = hashOf(algorithm);
  const bytes = isJwk(format) ? bytesOfJwk(keyData, hash, extractable, usages) : bytesOf(keyData, "keyData").slice();
  if (bytes.length === 0 || (algorithm.length ?? 8 * bytes.length) !== 8 * bytes.length) {
    throw new DOMException("Invalid key length", "DataError");
  }
  return newKey(bytes, hash, extractable, usages);
}

function generateKey(algorithm, extractable, usages) {
  const hash = hashOf(algorithm);
  const bytes = new Uint8Array((algorithm.length ?? BLOCK_SIZES[hash]) / 8);
  if (bytes.length === 0) throw new DOMException("Zero-length key is not supported", "OperationError");
  return newKey(crypto.getRandomValues(bytes), hash, extractable, usages);
}

function exportKey(format, key) {
  const { bytes, hash, extractable, usages } = recordOf(key);
  if (!extractable) throw new DOMException("key is not extractable", "InvalidAccessError");
  if (!isJwk(format)) return bytes.slice().buffer;
  const k = bytes.toBase64({ alphabet: "base64url", omitPadding: true });
  return { key_ops: [...usages], ext: true, alg: jwkAlgorithm(hash), kty: "oct", k };
}

function authenticate(usage, algorithm, key, data) {
  requireHmac(algorithm);
  const { bytes, hash, usages } = recordOf(key);
  if (!usages.includes(usage)) throw new DOMException(`Unable to use this key to ${usage}`, "InvalidAccessError");
  const hmac = native.start(hash.replace("SHA-", "sha"), bytes);
  native.update(hmac, bytesOf(data, "data"));
  return native.digest(hmac);
}

function sign(algorithm, key, data) {
  return authenticate("sign", algorithm, key, data).buffer;
}

function verify(algorithm, key, signature, data) {
  const expected = authenticate("verify", algorithm, key, data);
  const given = bytesOf(signature, "signature");
  return given.length === expected.length && native.timingSafeEqual(given, expected);
}

const isCryptoKey = (value) => records.has(value);

module.exports = { CryptoKey, exportKey, generateKey, importKey, isCryptoKey, sign, verify };
