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
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

// What `work` gives, or the name of what it throws.
function outcome(work) {
  try {
    return work();
  } catch (error) {
    return "throws " + error.name;
  }
}

// A short stand-in for a long text, by FNV-1a.
function digest(text) {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x1000193);
  return text.length + ":" + (hash >>> 0).toString(36);
}
