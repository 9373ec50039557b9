// `node:crypto`: hashes, key derivation and random numbers. There are no ciphers, key pairs or signatures.

const native = require("native/crypto");
const { crypto: webcrypto } = require("native/web");
const { hkdf, hkdfSync, pbkdf2, pbkdf2Sync } = require("internal/crypto/derive");
const { Hash, hash, Hmac, isBinary } = require("internal/crypto/hash");
const { createSecretKey, KeyObject } = require("internal/crypto/keys");
const {
  randomBytes,
  randomFill,
  randomFillSync,
  randomInt,
  randomUUID,
  randomUUIDv7,
} = require("internal/crypto/random");

const errors = () => require("internal/errors");

function timingSafeEqual(buf1, buf2) {
  const expected = ["ArrayBuffer", "Buffer", "TypedArray", "DataView"];
  if (!isBinary(buf1)) throw errors().invalidArgType("buf1", expected, buf1);
  if (!isBinary(buf2)) throw errors().invalidArgType("buf2", expected, buf2);
  if (buf1.byteLength !== buf2.byteLength) {
    const message = "Input buffers must have the same byte length";
    throw errors().codedError(RangeError, "ERR_CRYPTO_TIMING_SAFE_EQUAL_LENGTH", message);
  }
  return native.timingSafeEqual(buf1, buf2);
}

const absent = (name) => require("internal/absent").refusal(`crypto.${name}`);

/** Packages read these as they load, to build their tables of algorithms. */
const constants = {
  __proto__: null,
  RSA_PKCS1_PADDING: 1,
  RSA_NO_PADDING: 3,
  RSA_PKCS1_OAEP_PADDING: 4,
  RSA_X931_PADDING: 5,
  RSA_PKCS1_PSS_PADDING: 6,
  RSA_PSS_SALTLEN_DIGEST: -1,
  RSA_PSS_SALTLEN_MAX_SIGN: -2,
  RSA_PSS_SALTLEN_AUTO: -2,
  POINT_CONVERSION_COMPRESSED: 2,
  POINT_CONVERSION_UNCOMPRESSED: 4,
  POINT_CONVERSION_HYBRID: 6,
};

module.exports = {
  constants,
  createHash: (algorithm, options) => new Hash(algorithm, options),
  createHmac: (algorithm, key, options) => new Hmac(algorithm, key, options),
  createSecretKey,
  getCiphers: () => [],
  getCurves: () => [],
  getFips: () => 0,
  getHashes: () => native.hashNames(),
  getMacs: () => [],
  getRandomValues: (array) => webcrypto.getRandomValues(array),
  Hash,
  hash,
  hkdf,
  hkdfSync,
  Hmac,
  KeyObject,
  pbkdf2,
  pbkdf2Sync,
  pseudoRandomBytes: randomBytes,
  randomBytes,
  randomFill,
  randomFillSync,
  randomInt,
  randomUUID,
  randomUUIDv7,
  get subtle() {
    return webcrypto.subtle;
  },
  timingSafeEqual,
  webcrypto,
  argon2: absent("argon2"),
  argon2Sync: absent("argon2Sync"),
  Certificate: absent("Certificate"),
  checkPrime: absent("checkPrime"),
  checkPrimeSync: absent("checkPrimeSync"),
  Cipheriv: absent("Cipheriv"),
  createCipheriv: absent("createCipheriv"),
  createDecipheriv: absent("createDecipheriv"),
  createDiffieHellman: absent("createDiffieHellman"),
  createDiffieHellmanGroup: absent("createDiffieHellmanGroup"),
  createECDH: absent("createECDH"),
  createMac: absent("createMac"),
  createPrivateKey: absent("createPrivateKey"),
  createPublicKey: absent("createPublicKey"),
  createSign: absent("createSign"),
  createVerify: absent("createVerify"),
  decapsulate: absent("decapsulate"),
  Decipheriv: absent("Decipheriv"),
  diffieHellman: absent("diffieHellman"),
  DiffieHellman: absent("DiffieHellman"),
  DiffieHellmanGroup: absent("DiffieHellmanGroup"),
  ECDH: absent("ECDH"),
  encapsulate: absent("encapsulate"),
  generateKey: absent("generateKey"),
  generateKeyPair: absent("generateKeyPair"),
  generateKeyPairSync: absent("generateKeyPairSync"),
  generateKeySync: absent("generateKeySync"),
  generatePrime: absent("generatePrime"),
  generatePrimeSync: absent("generatePrimeSync"),
  getCipherInfo: absent("getCipherInfo"),
  getDiffieHellman: absent("getDiffieHellman"),
  parsePKCS12: absent("parsePKCS12"),
  privateDecrypt: absent("privateDecrypt"),
  privateEncrypt: absent("privateEncrypt"),
  publicDecrypt: absent("publicDecrypt"),
  publicEncrypt: absent("publicEncrypt"),
  scrypt: absent("scrypt"),
  scryptSync: absent("scryptSync"),
  secureHeapUsed: absent("secureHeapUsed"),
  setEngine: absent("setEngine"),
  setFips: absent("setFips"),
  sign: absent("sign"),
  Sign: absent("Sign"),
  verify: absent("verify"),
  Verify: absent("Verify"),
  X509Certificate: absent("X509Certificate"),
};
