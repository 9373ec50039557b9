// Runs before each workload, in the folder that the packages are installed in.
var self = globalThis;

function loadPackage(path) {
  load("node_modules/" + path);
}

function readPackage(path) {
  return read("node_modules/" + path);
}

// A seeded generator of whole numbers below `bound`.
var random = (function (state) {
  return function (bound) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) % bound;
  };
})(1);

var WORDS = "amber brook cedar dune ember fjord grove heath île jökull 高原 lagoon".split(" ");

function word() {
  return WORDS[random(WORDS.length)];
}

function records(count) {
  return Array.from({ length: count }, (_, id) => ({
    id,
    name: word() + " " + word(),
    team: word(),
    score: random(10000) / 100,
    active: random(3) > 0,
    tags: Array.from({ length: random(4) }, word),
    address: { street: `${random(200)} <${word()}> & Co`, zip: String(10000 + random(90000)) },
  }));
}

function report(label, result) {
  print(label);
  print(typeof result === "string" ? result : JSON.stringify(result));
}
