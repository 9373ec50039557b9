// The functions of `node:crypto` that derive keys. Those with a callback do their work in a later turn of the loop.

const { Buffer } = require("buffer");
const native = require("native/crypto");
const { bytesArgument, digestArgument, keyArgument } = require("internal/crypto/hash");
const { validateFunction, validateInteger } = require("internal/validators");

const MAX_INT32 = 2 ** 31 - 1;

const errors = () => require("internal/errors");

/** A copy, since the caller may change its bytes before the work is done. */
function copiedBytes(value, name) {
  const bytes = bytesArgument(value, name);
  return Buffer.from(new Uint8Array(bytes.buffer ?? bytes, bytes.byteOffset, bytes.byteLength));
}

function later(work, callback) {
  validateFunction(callback, "callback");
  require("native/timers").setImmediate(() => callback(null, work()));
}

/** Checks the arguments, and gives the function that does the work. */
function preparePbkdf2(password, salt, iterations, keylen, digest) {
  const hmac = native.start(digestArgument(digest, "digest"), bytesArgument(password, "password"));
  const saltBytes = copiedBytes(salt, "salt");
  validateInteger(iterations, "iterations", 1, MAX_INT32);
  validateInteger(keylen, "keylen", 0, MAX_INT32);
  return () => Buffer.from(native.pbkdf2(hmac, saltBytes, iterations, keylen).buffer);
}

function pbkdf2Sync(password, salt, iterations, keylen, digest) {
  return preparePbkdf2(password, salt, iterations, keylen, digest)();
}

function pbkdf2(password, salt, iterations, keylen, digest, callback) {
  later(preparePbkdf2(password, salt, iterations, keylen, digest), callback);
}

function hmacOf(name, key, ...parts) {
  const hmac = native.start(name, key);
  for (const part of parts) native.update(hmac, part);
  return native.digest(hmac);
}

/** RFC 5869 */
function hkdfSync(digest, ikm, salt, info, length) {
  const name = digestArgument(digest, "digest");
  const secret = hmacOf(name, bytesArgument(salt, "salt"), keyArgument(ikm, "ikm"));
  const context = bytesArgument(info, "info");
  validateInteger(length, "length", 0);
  if (context.byteLength > 1024) {
    throw errors().outOfRange("info", "must not contain more than 1024 bytes", context.byteLength);
  }
  if (length > 255 * secret.length) {
    throw errors().codedError(RangeError, "ERR_CRYPTO_INVALID_KEYLEN", "Invalid key length");
  }
  const key = new Uint8Array(length);
  let block = new Uint8Array(0);
  for (let offset = 0; offset < length; offset += secret.length) {
    block = hmacOf(name, secret, block, context, Uint8Array.of(offset / secret.length + 1));
    key.set(block.subarray(0, length - offset), offset);
  }
  return key.buffer;
}

function hkdf(digest, ikm, salt, info, length, callback) {
  const key = hkdfSync(digest, ikm, salt, info, length);
  later(() => key, callback);
}

module.exports = { hkdf, hkdfSync, pbkdf2, pbkdf2Sync };
