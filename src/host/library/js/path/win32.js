// `node:path/win32`: paths as Windows writes them.

const { namesOf, partsFor, route } = require("internal/path/common");
const { validateString } = require("internal/validators");

/** The start of a UNC path: a server and a share. */
const SHARE = /^[\\/]{2}([^\\/]+)[\\/]+([^\\/]+)/;

const isSeparator = (character) => character === "\\" || character === "/";
const driveLength = (path) => (/^[a-z]:/i.test(path) ? 2 : 0);
const isSameName = (a, b) => a.toLowerCase() === b.toLowerCase();

function rootLength(path) {
  const length = SHARE.exec(path)?.[0].length ?? driveLength(path);
  return isSeparator(path[length]) ? length + 1 : length;
}

const syntax = { sep: "\\", separator: /[\\/]/, isSeparator, driveLength, rootLength };
const { basename, dirname, extname, format, matchesGlob, parse } = partsFor(syntax);

/** A path's drive, share or namespace; the rest of it; and whether that starts at the root. */
function splitDevice(path) {
  const share = SHARE.exec(path);
  if (share === null) {
    const length = driveLength(path);
    return { device: path.slice(0, length), rest: path.slice(length), isRooted: isSeparator(path[length]) };
  }
  const [whole, server, name] = share;
  if (server === "." || server === "?") return { device: `\\\\${server}`, rest: path.slice(4), isRooted: true };
  return { device: `\\\\${server}\\${name}`, rest: path.slice(whole.length), isRooted: true };
}

function isAbsolute(path) {
  validateString(path, "path");
  return isSeparator(path[driveLength(path)]);
}

function normalize(path) {
  validateString(path, "path");
  const { device, rest, isRooted } = splitDevice(path);
  let tail = namesOf(rest, syntax, isRooted).join("\\") || (isRooted ? "" : ".");
  if (tail !== "" && isSeparator(path.at(-1))) tail += "\\";
  if (isRooted) return `${device}\\${tail}`;
  // A relative path must not come to look like a drive or a device.
  const isMisleading = driveLength(tail) > 0 || /:([\\/]|$)|^(con|prn|aux|nul|(com|lpt)[1-9¹²³]):/i.test(path);
  return device === "" && isMisleading ? `.\\${tail}` : device + tail;
}

function join(...paths) {
  for (const path of paths) validateString(path, "path");
  const parts = paths.filter((path) => path !== "");
  const joined = parts.join("\\");
  // Only the first part can make it a UNC path.
  return normalize(/^[\\/]{2}[^\\/]/.test(parts[0] ?? "") ? joined : joined.replace(/^[\\/]{2,}/, "\\"));
}

function resolve(...paths) {
  let device = "";
  let tail = "";
  let isRooted = false;
  for (let index = paths.length - 1; index >= -1 && !(isRooted && device !== ""); index--) {
    const path = index >= 0 ? paths[index] : require("process").cwd();
    validateString(path, `paths[${index}]`);
    const part = splitDevice(path);
    if (part.device !== "" && device !== "" && !isSameName(part.device, device)) continue;
    device ||= part.device;
    if (!isRooted) {
      tail = `${part.rest}\\${tail}`;
      isRooted = part.isRooted;
    }
  }
  return `${device}${isRooted ? "\\" : ""}${namesOf(tail, syntax, isRooted).join("\\")}` || ".";
}

function relative(from, to) {
  validateString(from, "from");
  validateString(to, "to");
  const target = resolve(to);
  const fromNames = namesOf(resolve(from), syntax, true);
  const toNames = namesOf(target, syntax, true);
  // No relative path leads from one drive to another.
  if (fromNames.length > 0 && toNames.length > 0 && !isSameName(fromNames[0], toNames[0])) return target;
  return route(fromNames, toNames, isSameName).join("\\");
}

function toNamespacedPath(path) {
  if (typeof path !== "string" || path === "") return path;
  const resolved = resolve(path);
  if (resolved.length <= 2) return path;
  if (/^\\\\[^?.]/.test(resolved)) return `\\\\?\\UNC\\${resolved.slice(2)}`;
  return /^[a-z]:\\/i.test(resolved) ? `\\\\?\\${resolved}` : resolved;
}

module.exports = {
  resolve,
  normalize,
  isAbsolute,
  join,
  relative,
  toNamespacedPath,
  dirname,
  basename,
  extname,
  format,
  parse,
  matchesGlob,
  sep: "\\",
  delimiter: ";",
};
module.exports.win32 = module.exports;
module.exports.posix = require("path");
