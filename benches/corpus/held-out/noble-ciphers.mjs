// Encrypts and decrypts messages with the authenticated ciphers of noble-ciphers.
import { gcm } from "@noble/ciphers/aes.js";
import { chacha20poly1305 } from "@noble/ciphers/chacha.js";
import { xsalsa20poly1305 } from "@noble/ciphers/salsa.js";
import { check, fold } from "../support/checksum.mjs";
import { integer, times } from "../support/random.mjs";
import { lines } from "../support/text.mjs";

const ROUNDS = 12;

const bytes = (length) => Uint8Array.from({ length }, () => integer(0, 255));
const encoder = new TextEncoder();
const messages = times(20, () => encoder.encode(lines(integer(2, 150))));
for (let round = 0; round < ROUNDS; round++) {
  const key = bytes(32);
  for (const message of messages) {
    for (const cipher of [gcm, chacha20poly1305, xsalsa20poly1305]) {
      const nonce = bytes(cipher.nonceLength);
      const sealed = cipher(key, nonce).encrypt(message);
      fold(sealed);
      fold(cipher(key, nonce).decrypt(sealed));
    }
  }
}
check("ed65ad9ed8f1b7d6");
