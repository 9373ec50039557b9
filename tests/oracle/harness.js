// Runs before each program here, under node too: seeded choices, by xorshift.

let randomState = 1;
function seed(value) {
  randomState = value;
}
function below(bound) {
  randomState ^= randomState << 13;
  randomState ^= randomState >>> 17;
  randomState ^= randomState << 5;
  return (randomState >>> 0) % bound;
}
const pick = choices => choices[below(choices.length)];
