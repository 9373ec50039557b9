// `node:url`. The legacy API is in `internal/url/`, and is loaded when it is first used.

const native = require("native/url");
const { URL, URLSearchParams } = require("native/web");
const { validateObject, validateString } = require("internal/validators");

const errors = () => require("internal/errors");
const legacy = () => require("internal/url/legacy");
const typeError = (code, message) => errors().codedError(TypeError, code, message);

function domainToASCII(domain) {
  if (arguments.length === 0) throw errors().missingArgs("domain");
  return native.domainToASCII(domain);
}

function domainToUnicode(domain) {
  if (arguments.length === 0) throw errors().missingArgs("domain");
  return native.domainToUnicode(domain);
}

/** Anything counts that has what a `URL` has, and lacks what only a legacy `Url` has. */
const isUrl = (value) => Boolean(value?.href && value.protocol && value.auth === undefined && value.path === undefined);

function fileUrlArgument(value) {
  const url = typeof value === "string" ? new URL(value) : value;
  if (!isUrl(url)) throw errors().invalidArgType("path", ["string", "URL"], value);
  if (url.protocol !== "file:") throw typeError("ERR_INVALID_URL_SCHEME", "The URL must be of scheme file");
  return url;
}

const invalidPath = (url, complaint) =>
  Object.assign(typeError("ERR_INVALID_FILE_URL_PATH", `File URL path ${complaint}`), { input: url });

/** The path that a file URL names, still percent-encoded. */
function encodedPath(url, isWindows) {
  const { hostname, pathname } = url;
  if (!isWindows) {
    if (hostname === "") return pathname;
    const { platform } = require("process");
    throw typeError("ERR_INVALID_FILE_URL_HOST", `File URL host must be "localhost" or empty on ${platform}`);
  }
  const path = pathname.replaceAll("/", "\\");
  if (hostname !== "") return `\\\\${native.domainToUnicode(hostname)}${path}`;
  if (!/^\\[a-z](:|%3a)/i.test(path)) throw invalidPath(url, "must be absolute");
  return path.slice(1);
}

function fileURLToPath(value, options = undefined) {
  const url = fileUrlArgument(value);
  const isWindows = options?.windows;
  if (url.pathname.includes("%") && (isWindows ? /%2f|%5c/i : /%2f/i).test(url.pathname)) {
    throw invalidPath(url, `must not include encoded ${isWindows ? "\\ or /" : "/"} characters`);
  }
  return decodeURIComponent(encodedPath(url, isWindows));
}

function fileURLToPathBuffer(value, options = undefined) {
  return native.percentDecode(encodedPath(fileUrlArgument(value), options?.windows));
}

function windowsPathToUrl(path) {
  if (!path.startsWith("\\\\")) {
    const resolved = require("path/win32").resolve(path).replaceAll("\\", "/");
    const end = /[\\/]$/.test(path) && !resolved.endsWith("/") ? "/" : "";
    return new URL(native.urlOfPath(`${resolved[0] === "/" ? "" : "/"}${resolved}${end}`));
  }
  const [host, ...names] = path.replace(/^\\\\(\?\\(UNC\\)?)?/, "").split("\\");
  if (names.length === 0) throw errors().invalidArgValue("path", path, "Missing UNC resource path");
  if (host === "") throw errors().invalidArgValue("path", path, "Empty UNC servername");
  // In the namespace `\\?\`, what comes first may be a drive.
  if (/^[a-z]:$/i.test(host)) return new URL(native.urlOfPath(`/${host}/${names.join("/")}`));
  const url = new URL(native.urlOfPath(`/${names.join("/")}`));
  url.hostname = host;
  return url;
}

function pathToFileURL(path, options = undefined) {
  validateString(path, "path");
  if (options?.windows) return windowsPathToUrl(path);
  const resolved = require("path").resolve(path);
  return new URL(native.urlOfPath(path.endsWith("/") && resolved !== "/" ? `${resolved}/` : resolved));
}

function urlToHttpOptions(url) {
  validateObject(url, "url");
  const { hostname, pathname, port, username, password, search } = url;
  const options = {
    __proto__: null,
    ...url,
    protocol: url.protocol,
    hostname: hostname?.startsWith("[") ? hostname.slice(1, -1) : hostname,
    hash: url.hash,
    search,
    pathname,
    path: `${pathname || ""}${search || ""}`,
    href: url.href,
  };
  if (port !== "") options.port = Number(port);
  if (username || password) options.auth = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return options;
}

function formatUrl(original, options) {
  if (options) validateObject(options, "options");
  const url = new URL(original.href);
  if (!(options?.fragment ?? true)) url.hash = "";
  if (!(options?.search ?? true)) url.search = "";
  if (!(options?.auth ?? true)) url.username = url.password = "";
  const { href, hostname } = url;
  if (!options?.unicode || !hostname.includes("xn--")) return href;
  const start = url.username || url.password ? href.indexOf("@") + 1 : href.indexOf("//") + 2;
  return href.slice(0, start) + native.domainToUnicode(hostname) + href.slice(start + hostname.length);
}

function format(url, options) {
  if (url instanceof URL) return formatUrl(url, options);
  if (typeof url === "string") return parse(url).format();
  if (typeof url !== "object" || url === null) throw errors().invalidArgType("urlObject", ["object", "string"], url);
  return legacy().Url.prototype.format.call(url);
}

function parse(url, parsesQuery, slashesDenoteHost) {
  const { Url } = legacy();
  return url instanceof Url ? url : new Url().parse(url, parsesQuery, slashesDenoteHost);
}

function resolve(from, to) {
  return parse(from, false, true).resolve(to);
}

function resolveObject(from, to) {
  return from ? parse(from, false, true).resolveObject(to) : to;
}

module.exports = {
  get Url() {
    return legacy().Url;
  },
  parse,
  resolve,
  resolveObject,
  format,
  URL,
  URLSearchParams,
  domainToASCII,
  domainToUnicode,
  pathToFileURL,
  fileURLToPath,
  fileURLToPathBuffer,
  urlToHttpOptions,
};
