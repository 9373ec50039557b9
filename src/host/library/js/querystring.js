// `node:querystring`. Its functions call `escape` and `unescape` through the module, since a script may replace those.

function escape(value) {
  const text = `${value}`;
  if (!text.isWellFormed()) throw require("internal/errors").codedError(URIError, "ERR_INVALID_URI", "URI malformed");
  return encodeURIComponent(text);
}

function unescapeBuffer(text, decodesSpaces) {
  return require("native/url").percentDecode(decodesSpaces ? text.replaceAll("+", " ") : text);
}

function unescape(text, decodesSpaces) {
  try {
    return decodeURIComponent(text);
  } catch {
    return unescapeBuffer(text, decodesSpaces).toString();
  }
}

function textOf(value) {
  if (typeof value === "string") return value;
  return Number.isFinite(value) || typeof value === "bigint" || typeof value === "boolean" ? `${value}` : "";
}

function stringify(object, separator, equals, options) {
  if (typeof object !== "object" || object === null) return "";
  const encode = typeof options?.encodeURIComponent === "function" ? options.encodeURIComponent : module.exports.escape;
  const fields = [];
  for (const [key, value] of Object.entries(object)) {
    const start = encode(key) + (equals || "=");
    for (const item of Array.isArray(value) ? value : [value]) fields.push(start + encode(textOf(item)));
  }
  return fields.join(separator || "&");
}

function decodePart(text, decode) {
  if (text === "") return text;
  if (decode === unescape) {
    const spaced = text.replaceAll("+", " ");
    return spaced.includes("%") ? unescape(spaced) : spaced;
  }
  const spaced = text.replaceAll("+", "%20");
  try {
    return decode(spaced);
  } catch {
    return unescape(spaced);
  }
}

function parse(query, separator, equals, options) {
  const result = { __proto__: null };
  if (typeof query !== "string") return result;
  const chosen = options?.decodeURIComponent;
  const decode = typeof chosen === "function" ? chosen : module.exports.unescape;
  const maxKeys = typeof options?.maxKeys === "number" ? options.maxKeys : 1000;
  const limit = maxKeys > 0 && maxKeys < 2 ** 32 ? maxKeys : undefined;
  const sign = String(equals || "=");
  for (const field of query.split(String(separator || "&"), limit)) {
    if (field === "") continue;
    const middle = field.indexOf(sign);
    const key = decodePart(middle === -1 ? field : field.slice(0, middle), decode);
    const value = middle === -1 ? "" : decodePart(field.slice(middle + sign.length), decode);
    if (result[key] === undefined) result[key] = value;
    else if (Array.isArray(result[key])) result[key].push(value);
    else result[key] = [result[key], value];
  }
  return result;
}

module.exports = { unescapeBuffer, unescape, escape, stringify, encode: stringify, parse, decode: parse };
