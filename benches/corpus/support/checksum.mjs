// The checksum of a program's results. The hash is native, so that it takes little of the time measured.
import { createHash } from "node:crypto";

const hash = createHash("sha256");

/** Folds a string, some bytes, or anything that has a JSON form into the checksum. */
export function fold(result) {
  const isRaw = typeof result === "string" || result instanceof Uint8Array;
  hash.update(isRaw ? result : JSON.stringify(result));
}

/** Folds in numbers to three decimal places, since engines may differ in the last bit of `Math.sin` and its kin. */
export function foldRounded(numbers) {
  fold(Array.from(numbers, (number) => Math.round(number * 1000)));
}

/** Throws unless the checksum is `expected`, which is the one that node gives. */
export function check(expected) {
  const actual = hash.digest("hex").slice(0, 16);
  if (actual !== expected) throw new Error(`The checksum is ${actual}, and should be ${expected}`);
}
