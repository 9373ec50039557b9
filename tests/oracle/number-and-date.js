// Generated numbers and dates, printed and parsed. The output must equal node's, in any time zone.

seed(0x51ed270b);
const digits = count => Array.from({ length: count }, () => below(10)).join("");
const show = (...values) => console.log(values.map(value => (Object.is(value, -0) ? "-0" : String(value))).join(" | "));

const bits = new DataView(new ArrayBuffer(8));
const NUMBERS = [
  () => (bits.setUint32(0, below(2 ** 32)), bits.setUint32(4, below(2 ** 32)), bits.getFloat64(0)),
  () => below(2 ** 20) / (1 << below(12)),
  () => Number(`${digits(1 + below(6))}.${digits(below(4))}5`),
  () => Number(`${digits(1 + below(20))}e${below(50) - 30}`),
  () => below(2 ** 32),
];
for (let round = 0; round < 1500; round++) {
  const x = pick(NUMBERS)() * pick([1, -1]);
  const radix = 2 + below(35);
  show(x, x.toFixed(below(25)), x.toExponential(), x.toExponential(below(25)), x.toPrecision(1 + below(25)));
  show(x.toString(radix), Number(String(x)) === x, parseInt(x), Math.round(x), Math.fround(x), x | 0);
}

const PIECES = ["", " ", "-", "+", ".", ".", "e", "E-", "0", "0x", "0b", "0o", "1", "f", "_", "Infinity", "\n"];
for (let round = 0; round < 1500; round++) {
  const text = Array.from({ length: 1 + below(4) }, () => (below(2) ? pick(PIECES) : digits(1 + below(4)))).join("");
  let big;
  try {
    big = BigInt(text).toString(2 + below(35));
  } catch (error) {
    big = error.name;
  }
  show(JSON.stringify(text), Number(text), parseFloat(text), parseInt(text), parseInt(text, pick([2, 8, 16, 32])), big);
}

const pad = (number, width = 2) => String(number).padStart(width, "0");
const zone = () => pick(["Z", `${pick(["+", "-"])}${pad(below(15))}:${pad(15 * below(4))}`]);
const SETTERS = ["FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"];
for (let round = 0; round < 1000; round++) {
  const date = new Date((below(2 ** 32) - 2 ** 31) * pick([1000, 1001, 4_000_003]) + below(1000));
  show(date.toISOString(), date.toUTCString(), Date.parse(date.toISOString()), Date.parse(date.toUTCString()));
  show(SETTERS.map(field => date["getUTC" + field]()), date.getUTCDay());
  show(date["setUTC" + pick(SETTERS)](below(4000) - 2000, below(100) - 50), date.toJSON());

  // Zone databases differ on the distant past and on the names of zones, so local times are recent and unnamed.
  const local = new Date(1990 + below(30), below(14) - 1, below(33), below(26), below(61), below(61));
  show(local.getTime(), local.toString().split(" (")[0], local.getTimezoneOffset(), Date.parse(local.toString()));

  const day = `${1990 + below(30)}-${pad(below(14))}-${pad(below(33))}`;
  const clock = `${pad(below(25))}:${pad(below(61))}${pick(["", ":" + pad(below(61)), ":00." + digits(1 + below(5))])}`;
  const legacy = `${pick(["Jan", "March", "sep"])} ${1 + below(31)}, ${1990 + below(30)}`;
  for (const text of [day, `${day}T${clock}`, `${day}T${clock}${zone()}`, `${legacy} ${clock} ${pick(["", "GMT", "PST", "GMT+0530"])}`]) {
    show(text, Date.parse(text));
  }
}
