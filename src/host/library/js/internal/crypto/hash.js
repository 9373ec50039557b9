// Hashes and HMACs, and the checks of arguments that the other parts of `node:crypto` share.

const { Buffer } = require("buffer");
const { decode, encodingNamed } = require("native/buffer");
const native = require("native/crypto");
const { classOf } = require("native/types");
const { validateInteger, validateObject, validateString } = require("internal/validators");

const errors = () => require("internal/errors");

const HANDLE = Symbol("handle");
const OPTIONS = Symbol("options");
const IS_FINISHED = Symbol("isFinished");
const IS_STREAM = Symbol("isStream");

const NAMES = native.hashNames();

/** The native name of a hash function, from any of OpenSSL's spellings; or undefined. */
function hashNamed(spelling) {
  if (NAMES.includes(spelling)) return spelling;
  const name = spelling
    .toLowerCase()
    .replace(/^rsa-|^ssl3-|^id-rsassa-pkcs1-v1_5-with-|withrsa(encryption)?$/, "")
    .replace(/^sha2?-/, "sha")
    .replace(/^(ripemd|ripemd-160|rmd160)$/, "ripemd160")
    .replace("/", "-");
  if (/^(blake2[bs]|shake|sm3|keccak-|md5-sha1$|sha256-192$)/.test(name)) {
    throw errors().notProvided(`The hash function ${spelling}`);
  }
  return NAMES.includes(name) ? name : undefined;
}

function digestArgument(spelling, argument) {
  validateString(spelling, argument);
  const name = hashNamed(spelling);
  if (name !== undefined) return name;
  throw errors().codedError(TypeError, "ERR_CRYPTO_INVALID_DIGEST", `Invalid digest: ${spelling}`);
}

const isBinary = (value) => ArrayBuffer.isView(value) || ["ArrayBuffer", "SharedArrayBuffer"].includes(classOf(value));

/** A view or a buffer as it is, or the bytes of a string. */
function bytesArgument(value, name, encoding = undefined) {
  if (typeof value === "string") return Buffer.from(value, encoding);
  if (isBinary(value)) return value;
  throw errors().invalidArgType(name, ["string", "ArrayBuffer", "Buffer", "TypedArray", "DataView"], value);
}

/** As `bytesArgument`, where a `KeyObject` will also do. */
const keyArgument = (value, name, encoding = undefined) =>
  require("internal/crypto/keys").secretOf(value) ?? bytesArgument(value, name, encoding);

/** A digest as a string. Whatever is not the name of an encoding asks for a `Buffer`. */
const output = (bytes, encoding) => (encodingNamed(encoding) ? decode(bytes, encoding) : Buffer.from(bytes.buffer));

const finalized = () => errors().codedError(Error, "ERR_CRYPTO_HASH_FINALIZED", "Digest already called");

/** What the language, `await` and `JSON.stringify` look for on any object. */
const ORDINARY_KEYS = ["then", "toJSON", Symbol.toPrimitive, Symbol.toStringTag];

function inheritFromTransform(target) {
  const { Transform } = require("stream");
  Object.setPrototypeOf(target, Transform.prototype);
  return Transform;
}

/**
 * The end of a hash's prototype chain. A hash is a `Transform`, but few are used as one. So `stream` is loaded, and its
 * constructor is run, only when a hash is asked for a property that it does not have.
 */
const lazyTransform = new Proxy(
  {},
  {
    getPrototypeOf: (target) => inheritFromTransform(target).prototype,
    get(target, key, hash) {
      if (key in Object.prototype || ORDINARY_KEYS.includes(key)) return Reflect.get(target, key, hash);
      const Transform = inheritFromTransform(target);
      if (!Object.hasOwn(hash, IS_STREAM) || hash[IS_STREAM]) return Reflect.get(target, key, hash);
      hash[IS_STREAM] = true;
      Transform.call(hash, { ...hash[OPTIONS], decodeStrings: false });
      return hash[key];
    },
  },
);

function begin(hash, handle, options) {
  hash[HANDLE] = handle;
  hash[OPTIONS] = options;
  hash[IS_FINISHED] = false;
  hash[IS_STREAM] = false;
}

function absorb(handle, data, encoding) {
  if (typeof data !== "string" && !ArrayBuffer.isView(data)) {
    throw errors().invalidArgType("data", ["string", "Buffer", "TypedArray", "DataView"], data);
  }
  const isEncoded = typeof data === "string" && encoding && (encodingNamed(encoding) ?? "utf8") !== "utf8";
  native.update(handle, isEncoded ? Buffer.from(data, encoding) : data);
}

/** What a `Hash` and an `Hmac` both have. */
const sharedMethods = {
  update(data, encoding) {
    if (this[IS_FINISHED]) throw finalized();
    absorb(this[HANDLE], data, encoding);
    return this;
  },

  _transform(chunk, encoding, callback) {
    absorb(this[HANDLE], chunk, encoding);
    callback();
  },

  _flush(callback) {
    this.push(output(native.digest(this[HANDLE])));
    callback();
  },
};

/** Only an extendable function has a choice of lengths, and none is provided. */
function checkOutputLength(handle, length) {
  if (length === undefined) return;
  validateInteger(length, "options.outputLength", 0, 2 ** 32 - 1);
  if (length === native.digest(handle).length) return;
  throw errors().codedError(Error, "ERR_OSSL_EVP_NOT_XOF_OR_INVALID_LENGTH", `Invalid digest length: ${length}`);
}

function startHash(algorithm, options) {
  validateString(algorithm, "algorithm");
  const name = hashNamed(algorithm);
  if (name === undefined) throw new Error("Digest method not supported");
  const handle = native.start(name);
  checkOutputLength(handle, options?.outputLength);
  return handle;
}

function Hash(algorithm, options) {
  if (!(this instanceof Hash)) return new Hash(algorithm, options);
  begin(this, startHash(algorithm, options), options);
}

Object.assign(Hash.prototype, sharedMethods, {
  copy(options) {
    if (this[IS_FINISHED]) throw finalized();
    checkOutputLength(this[HANDLE], options?.outputLength);
    const copy = Object.create(Hash.prototype);
    begin(copy, native.copy(this[HANDLE]), options);
    return copy;
  },

  digest(encoding) {
    if (this[IS_FINISHED]) throw finalized();
    this[IS_FINISHED] = true;
    return output(native.digest(this[HANDLE]), encoding);
  },
});
Object.setPrototypeOf(Hash.prototype, lazyTransform);

function Hmac(algorithm, key, options) {
  if (!(this instanceof Hmac)) return new Hmac(algorithm, key, options);
  begin(this, native.start(digestArgument(algorithm, "hmac"), keyArgument(key, "key", options?.encoding)), options);
}

Object.assign(Hmac.prototype, sharedMethods, {
  /** A second call gives nothing, and does not throw. */
  digest(encoding) {
    const bytes = this[IS_FINISHED] ? new Uint8Array(0) : native.digest(this[HANDLE]);
    this[IS_FINISHED] = true;
    return output(bytes, encoding);
  },
});
Object.setPrototypeOf(Hmac.prototype, lazyTransform);

function hash(algorithm, data, options = {}) {
  if (typeof options === "string") options = { outputEncoding: options };
  validateObject(options, "options");
  const { outputEncoding = "hex" } = options;
  if (outputEncoding !== "buffer" && !encodingNamed(outputEncoding)) {
    throw errors().invalidArgValue("outputEncoding", outputEncoding);
  }
  const handle = startHash(algorithm, options);
  absorb(handle, data);
  return output(native.digest(handle), outputEncoding);
}

module.exports = { bytesArgument, digestArgument, Hash, hash, Hmac, isBinary, keyArgument };
