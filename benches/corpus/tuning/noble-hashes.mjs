// Hashes and signs documents, and derives keys from passwords, with noble-hashes.
import { blake3 } from "@noble/hashes/blake3.js";
import { hmac } from "@noble/hashes/hmac.js";
import { scrypt } from "@noble/hashes/scrypt.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import { keccak_256 } from "@noble/hashes/sha3.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { check, fold } from "../support/checksum.mjs";
import { lines, words } from "../support/text.mjs";

const DOCUMENTS = 66;

for (let index = 0; index < DOCUMENTS; index++) {
  const document = utf8ToBytes(lines(200));
  for (const hash of [sha256, sha512, keccak_256, blake3]) fold(bytesToHex(hash(document)));
  const key = scrypt(words(4), `salt ${index}`, { N: 64, r: 8, p: 1 });
  fold(hmac(sha256, key, document));
}
check("30305874fa0aafa8");
