// The legacy `Url` of `node:url`, which is lenient and follows no standard.

const { domainToASCII } = require("native/url");
const { validateString } = require("internal/validators");

const errors = () => require("internal/errors");

/** Whether a protocol, with its colon, is one that always has `//` and a host. */
const isSlashed = (protocol) => /^(https?|ftp|gopher|file|wss?):$/.test(protocol);

const escapeCharacter = (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

function Url() {
  this.protocol = null;
  this.slashes = null;
  this.auth = null;
  this.host = null;
  this.port = null;
  this.hostname = null;
  this.hash = null;
  this.search = null;
  this.query = null;
  this.pathname = null;
  this.path = null;
  this.href = null;
}

/** Trims the text, and turns the backslashes before the query or the fragment into slashes. */
function tidy(text) {
  const isBlank = (character) => character <= " " || character === "\u00a0" || character === "\ufeff";
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text[start])) start++;
  while (end > start && isBlank(text[end - 1])) end--;
  return text.slice(start, end).replace(/^[^?#]*/, (head) => head.replaceAll("\\", "/"));
}

function asciiHostname(hostname, input) {
  const isIpv6 = hostname.startsWith("[") && hostname.endsWith("]");
  if (!isIpv6 && hostname.includes(":")) throw errors().invalidArgValue("url", "Invalid port in url", input);
  if (hostname === "" || hostname.length > 255) return "";
  const ascii = isIpv6 || /^[\0-\x7f]*$/.test(hostname) ? hostname.toLowerCase() : domainToASCII(hostname);
  if (ascii === "" || (isIpv6 ? /[\0 #%/<>?@\\^|]/ : /[\0 #%/:<>?@[\\\]^|]/).test(ascii)) {
    throw Object.assign(errors().codedError(TypeError, "ERR_INVALID_URL", "Invalid URL"), { input });
  }
  return ascii;
}

/** Reads the credentials, the host and the port into `url`, and gives the rest of the text. */
function readAuthority(url, text, input) {
  const [written] = /^[^/?#]*/.exec(text);
  const authority = written.replace(/[\t\n\r]/g, "");
  const at = authority.lastIndexOf("@");
  if (at !== -1) url.auth = decodeURIComponent(authority.slice(0, at));
  [url.host] = /^[^ "%';<>\\^`{|}]*/.exec(authority.slice(at + 1));
  const rest = authority.slice(at + 1 + url.host.length) + text.slice(written.length);
  url.parseHost();
  const hostname = asciiHostname(url.hostname ?? "", input);
  url.host = url.port ? `${hostname}:${url.port}` : hostname;
  url.hostname = hostname.replace(/^\[(.*)\]$/, "$1");
  return url.hostname !== hostname && rest[0] !== "/" ? `/${rest}` : rest;
}

function readPath(url, text, parsesQuery) {
  const [, pathname, search = null, hash = null] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(text);
  url.hash = hash;
  url.search = search;
  url.query = search?.slice(1) ?? null;
  if (parsesQuery) url.query = require("querystring").parse(url.query);
  url.pathname = pathname || (isSlashed(url.protocol) && url.hostname ? "/" : null);
  if (url.pathname || search) url.path = (url.pathname ?? "") + (search ?? "");
}

Url.prototype.parse = function parse(input, parsesQuery, slashesDenoteHost) {
  validateString(input, "url");
  let rest = tidy(input);
  // A plain path is left unescaped.
  if (!slashesDenoteHost && /^\/\/?(?!\/)[^?#@\s]*(\?[^#\s]*)?$/.test(rest)) {
    readPath(this, rest, parsesQuery);
    this.href = rest;
    return this;
  }
  const protocol = /^[a-z0-9.+-]+:/i.exec(rest)?.[0].toLowerCase();
  if (protocol !== undefined) {
    this.protocol = protocol;
    rest = rest.slice(protocol.length);
  }
  if (protocol !== "javascript:") {
    if (rest.startsWith("//") && (slashesDenoteHost || protocol || /^\/\/[^@/]+@[^@/]/.test(rest))) {
      this.slashes = true;
      rest = readAuthority(this, rest.slice(2), input);
    } else if (protocol && !isSlashed(protocol)) {
      rest = readAuthority(this, rest, input);
    }
    rest = rest.replace(/[\t\n\r "'<>\\^`{|}]/g, escapeCharacter);
  }
  readPath(this, rest, parsesQuery);
  this.href = this.format();
  return this;
};

Url.prototype.parseHost = function parseHost() {
  const [, hostname, port] = /^(.*?)(?::(\d*))?$/s.exec(this.host);
  if (port) this.port = port;
  if (hostname) this.hostname = hostname;
};

function authorityOf({ auth, host, hostname, port }) {
  const credentials = auth ? `${require("querystring").escape(auth).replaceAll("%3A", ":")}@` : "";
  if (host) return credentials + host;
  if (!hostname) return "";
  const needsBrackets = hostname.includes(":") && !/^\[.*\]$/.test(hostname);
  return credentials + (needsBrackets ? `[${hostname}]` : hostname) + (port ? `:${port}` : "");
}

/** `text`, made to start with `mark` unless it is empty. */
const marked = (mark, text) => (text && text[0] !== mark ? mark + text : text || "");

/** It works on any object that has some of the properties of a `Url`. */
Url.prototype.format = function format() {
  const protocol = this.protocol && !this.protocol.endsWith(":") ? `${this.protocol}:` : this.protocol || "";
  let authority = authorityOf(this);
  let pathname = (this.pathname || "").replace(/[#?]/g, escapeCharacter);
  if (this.slashes || (isSlashed(protocol) && authority)) {
    authority = `//${authority}`;
    pathname = marked("/", pathname);
  } else if (protocol === "file:") {
    authority = "//";
  }
  const query = typeof this.query === "object" ? require("querystring").stringify(this.query) : "";
  const search = marked("?", this.search || (query && `?${query}`)).replaceAll("#", "%23");
  return protocol + authority + pathname + search + marked("#", this.hash);
};

Url.prototype.resolve = function resolve(relative) {
  return this.resolveObject(relative).format();
};

Url.prototype.resolveObject = function resolveObject(relative) {
  const reference = relative instanceof Url ? relative : new Url().parse(relative, false, true);
  const result = Object.assign(new Url(), this);
  require("internal/url/resolve").follow(result, reference);
  result.path = result.pathname || result.search ? (result.pathname ?? "") + (result.search ?? "") : null;
  result.href = result.format();
  return result;
};

module.exports = { isSlashed, Url };
