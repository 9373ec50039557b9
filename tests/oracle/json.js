// Generated documents through `JSON.stringify` and `JSON.parse`, whole and damaged. Their objects resemble each other.

seed(0x1f123bb5);
const UNITS = ["a", "b", "c", "d", " ", "é", "\"", "\\", "\n", "\x01", "\x7f", "я", "\ud83d", "\ude00", "😀"];
const string = () => times(pick([0, 3, 7, 9, 40, 90]), () => (below(8) ? "x" : pick(UNITS))).join("");
const number = () => pick([below(1e3), -below(2 ** 32), below(1e9) / 7, below(1e4) / 100, 1e21, 1.5e-7, -0, NaN, 2 ** 53]);
const KEYS = ["id", "name", "tags", "ids", "i\"d", "имя", "7", "__proto__"];

function value(depth) {
  const kind = below(depth > 0 ? 9 : 4);
  if (kind < 4) return pick([string, string, number, () => pick([true, false, null, undefined, Symbol(), Date])])();
  if (kind < 6) return times(below(4), () => value(depth - 1));
  const keys = KEYS.filter((_, index) => below(10) < (index < 3 ? 9 : 1));
  const object = Object.fromEntries(keys.map(key => [key, value(depth - 1)]));
  if (below(20) === 0) return Object.setPrototypeOf(object, { toJSON: key => "inherited " + key });
  if (below(20) === 0) return Object.defineProperty(object, "id", { get: () => delete object.name, enumerable: true });
  return below(20) === 0 ? new Proxy(object, {}) : object;
}

for (let round = 0; round < 700; round++) {
  if (round === 600) Array.prototype.toJSON = function () { return this.length; };
  const text = JSON.stringify([value(3), value(2)], null, pick([0, 0, 2, "\t", "ы"]));
  const cut = below(text.length);
  const damaged = text.slice(0, cut) + pick(["", ",", "\"", " ", "}", ":", "\\"]) + text.slice(cut + below(2));
  const again = source => digest(String(outcome(() => JSON.stringify(JSON.parse(source)))));
  console.log(digest(text), again(text), again(damaged));
}
delete Array.prototype.toJSON;

// A cycle is found at any depth, and an object that only comes twice is none.
for (const [depth, back] of [[3, 0], [40, 2], [40, 30], [17, 16]]) {
  const chain = times(depth, () => ({}));
  const shared = {};
  chain.forEach((link, index) => Object.assign(link, { shared, next: chain[index + 1] }));
  const whole = JSON.stringify(chain[0], null, 1);
  chain.at(-1).next = chain[back];
  console.log(digest(whole), outcome(() => JSON.stringify(chain[0])));
}
