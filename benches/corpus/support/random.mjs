// Random choices from a fixed seed, which are the same in every run and on every engine.
let state = 0x2545f491;

/** A number from 0 up to 1, from a 32-bit xorshift generator. */
export function random() {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) / 2 ** 32;
}

/** A number from `low` up to `high`. */
export function between(low, high) {
  return low + random() * (high - low);
}

/** An integer from `low` to `high`, inclusive. */
export function integer(low, high) {
  return Math.floor(between(low, high + 1));
}

export function chance(probability) {
  return random() < probability;
}

export function pick(choices) {
  return choices[Math.floor(random() * choices.length)];
}

/** An array of what `make` gives for each index. */
export function times(length, make) {
  return Array.from({ length }, (_, index) => make(index));
}
