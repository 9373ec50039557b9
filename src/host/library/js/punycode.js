// `node:punycode` (RFC 3492). Node deprecates it, but many packages still load it.

const BASE = 36;
const T_MIN = 1;
const T_MAX = 26;
const INITIAL_BIAS = 72;
const INITIAL_N = 128;
const DIGITS = "abcdefghijklmnopqrstuvwxyz0123456789";

const ucs2 = {
  decode: (text) => Array.from(text, (character) => character.codePointAt(0)),
  encode: (codePoints) => codePoints.map((codePoint) => String.fromCodePoint(codePoint)).join(""),
};

const threshold = (k, bias) => Math.min(Math.max(k - bias, T_MIN), T_MAX);

function checkOverflow(number) {
  if (number > 2 ** 31 - 1) throw new RangeError("Overflow: input needs wider integers to process");
}

/** The bias for the next delta (section 6.1). */
function adapt(delta, count, isFirst) {
  let scaled = Math.floor(delta / (isFirst ? 700 : 2));
  scaled += Math.floor(scaled / count);
  let k = 0;
  for (; scaled > ((BASE - T_MIN) * T_MAX) / 2; k += BASE) scaled = Math.floor(scaled / (BASE - T_MIN));
  return k + Math.floor((BASE * scaled) / (scaled + 38));
}

function decode(input) {
  const basicLength = Math.max(input.lastIndexOf("-"), 0);
  const output = ucs2.decode(input.slice(0, basicLength));
  if (output.some((codePoint) => codePoint >= INITIAL_N)) {
    throw new RangeError("Illegal input >= 0x80 (not a basic code point)");
  }
  let codePoint = INITIAL_N;
  let bias = INITIAL_BIAS;
  let place = 0;
  let index = basicLength > 0 ? basicLength + 1 : 0;
  while (index < input.length) {
    const start = place;
    let weight = 1;
    for (let k = BASE; ; k += BASE) {
      const digit = index < input.length ? DIGITS.indexOf(input[index++].toLowerCase()) : -1;
      if (digit === -1) throw new RangeError("Invalid input");
      place += digit * weight;
      checkOverflow(place);
      if (digit < threshold(k, bias)) break;
      weight *= BASE - threshold(k, bias);
    }
    const count = output.length + 1;
    bias = adapt(place - start, count, start === 0);
    codePoint += Math.floor(place / count);
    place %= count;
    output.splice(place++, 0, codePoint);
  }
  return ucs2.encode(output);
}

function encodeDelta(delta, bias) {
  checkOverflow(delta);
  let digits = "";
  for (let k = BASE; delta >= threshold(k, bias); k += BASE) {
    const t = threshold(k, bias);
    digits += DIGITS[t + ((delta - t) % (BASE - t))];
    delta = Math.floor((delta - t) / (BASE - t));
  }
  return digits + DIGITS[delta];
}

function encode(text) {
  const input = ucs2.decode(text);
  const basic = input.filter((codePoint) => codePoint < INITIAL_N);
  const others = new Set(input.filter((codePoint) => codePoint >= INITIAL_N).sort((a, b) => a - b));
  let output = basic.length > 0 ? `${ucs2.encode(basic)}-` : "";
  let handled = basic.length;
  let reached = INITIAL_N;
  let bias = INITIAL_BIAS;
  let delta = 0;
  for (const next of others) {
    delta += (next - reached) * (handled + 1);
    for (const codePoint of input) {
      if (codePoint < next) delta++;
      if (codePoint !== next) continue;
      output += encodeDelta(delta, bias);
      bias = adapt(delta, handled + 1, handled === basic.length);
      delta = 0;
      handled++;
    }
    delta++;
    reached = next + 1;
  }
  return output;
}

/** Converts each label of a domain, or of the domain of an email address. */
function convertLabels(text, convert) {
  const start = text.indexOf("@") + 1;
  const labels = text.slice(start).split(/[.\u3002\uff0e\uff61]/);
  return text.slice(0, start) + labels.map(convert).join(".");
}

function toASCII(domain) {
  return convertLabels(domain, (label) => (/[^\0-\x7f]/.test(label) ? `xn--${encode(label)}` : label));
}

function toUnicode(domain) {
  return convertLabels(domain, (label) => (label.startsWith("xn--") ? decode(label.slice(4).toLowerCase()) : label));
}

module.exports = { version: "2.1.0", ucs2, decode, encode, toASCII, toUnicode };
