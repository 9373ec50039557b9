// Hashes, key derivation and random numbers.
import crypto, { createHash, createHmac, randomInt } from "node:crypto";
import { Readable, Transform } from "node:stream";
import { text } from "node:stream/consumers";
import { check } from "../check.mjs";

const names =
  "md5 ripemd160 SHA1 sha224 RSA-SHA256 sha-384 sha512 sha512-224 sha512-256 sha3-224 sha3-256 sha3-384 sha3-512";
for (const name of names.split(" ")) {
  console.log(name, createHash(name).update("é").update("6162", "hex").update(Uint16Array.of(1)).digest("base64url"));
  console.log(createHmac(name, "key").update("a").digest("hex"), createHmac(name, "k".repeat(200)).digest("base64"));
}

const hash = createHash("md5").update("a");
const hmac = createHmac("md5", new ArrayBuffer(1));
check(
  () => [hash.copy().update("b").digest("hex"), hash.digest(), hash instanceof crypto.Hash],
  () => hash.digest(),
  () => hash.update("a"),
  () => [hmac.digest("buffer"), hmac.digest("hex")],
  () => createHash("nope"),
  () => createHmac("nope", "a"),
  () => createHash("md5").update(1),
  () => [crypto.hash("sha1", "a"), crypto.hash("md5", Buffer.alloc(2 ** 20 + 1), "buffer")],
  () => crypto.pbkdf2Sync("password", "salt", 3, 45, "sha1"),
  () => crypto.pbkdf2Sync("password", "salt", 0, 1, "sha1"),
  () => crypto.hkdfSync("sha256", "key", "salt", "info", 40),
  () => crypto.hkdfSync("md5", "key", "", "", 5000),
  () => [crypto.timingSafeEqual(Buffer.of(1), Buffer.of(1)), crypto.timingSafeEqual(Buffer.of(1, 2), Buffer.of(0, 2))],
  () => crypto.timingSafeEqual(Buffer.of(1), Buffer.of()),
  () => [crypto.randomBytes(70000).subarray(-32).some(Boolean), crypto.randomUUID()[14], crypto.randomUUIDv7()[14]],
  () => crypto.randomBytes(-1),
  () => Array.from(crypto.randomFillSync(new BigUint64Array(3), 1, 1), Boolean),
  () => crypto.randomFillSync(Buffer.alloc(2), 1, 2),
  () => [randomInt(1), randomInt(-3, -2), new Set(Array.from({ length: 64 }, () => randomInt(2))).size],
  () => randomInt(1, 1),
  () => randomInt(2 ** 48),
  () => crypto.getRandomValues(new Float32Array(1)),
  () => [crypto.webcrypto === globalThis.crypto, crypto.subtle === globalThis.crypto.subtle],
);

const calledBack = (work) => new Promise((resolve) => work((...results) => resolve(results)));
console.log(await calledBack((done) => crypto.pbkdf2("a", "b", 1, 4, "sha512", done)));
console.log(await calledBack((done) => crypto.hkdf("sha1", "a", "b", "c", 4, done)));
console.log(await calledBack((done) => crypto.randomBytes(0, done)));
console.log(await calledBack((done) => crypto.randomFill(Buffer.alloc(1), 1, done)));
console.log(await crypto.subtle.digest({ name: "sha-256" }, Buffer.from("a")));
console.log(await crypto.subtle.digest("md5", Buffer.from("a")).catch((error) => error.name));

const stream = createHash("sha1");
console.log(stream instanceof Transform, await text(Readable.from(["a", "b"]).pipe(stream).setEncoding("hex")));
console.log(stream.digest("hex"), createHmac("md5", "key").end("a").read());

const key = crypto.createSecretKey("6162", "hex");
check(
  () => [key instanceof crypto.KeyObject, key.type, key.symmetricKeySize, key.export(), key.export({ format: "jwk" })],
  () => [key.equals(crypto.createSecretKey(Buffer.from("ab"))), key.equals(crypto.createSecretKey("a")), `${key}`],
  () => [createHmac("sha1", key).digest("hex"), crypto.hkdfSync("sha1", key, "b", "c", 4)],
);

const { subtle } = crypto;
const algorithm = { name: "HMAC", hash: "SHA-256" };
const webKey = await subtle.importKey("raw", Buffer.from("secret"), algorithm, true, ["sign", "verify"]);
const signature = await subtle.sign("hmac", webKey, Buffer.from("a"));
const jwk = await subtle.exportKey("jwk", webKey);
const verifier = await subtle.importKey("jwk", jwk, algorithm, false, ["verify"]);
console.log(webKey instanceof CryptoKey, webKey.algorithm.hash, webKey.usages, signature, jwk.alg, jwk.k);
for (const data of ["a", "b"]) console.log(await subtle.verify(algorithm, verifier, signature, Buffer.from(data)));
console.log((await subtle.generateKey({ name: "HMAC", hash: "SHA-512" }, false, ["sign"])).algorithm.length);
const refusals = [
  subtle.sign(algorithm, verifier, signature),
  subtle.exportKey("raw", verifier),
  subtle.importKey("raw", signature, algorithm, true, []),
  subtle.importKey("jwk", { ...jwk, alg: "HS512" }, algorithm, true, ["sign"]),
];
console.log((await Promise.allSettled(refusals)).map(({ reason }) => reason.name));
