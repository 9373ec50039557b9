// How the legacy `Url` resolves a reference. It is close to RFC 3986, section 5.2.

const { isSlashed } = require("internal/url/legacy");

/** Applies `.` and `..`. A relative path keeps each `..` that leads out of it, unless it is confined. */
function removeDots(path, isConfined = false) {
  const isRooted = path[0] === "/";
  const segments = (isRooted ? path.slice(1) : path).split("/");
  const kept = [];
  for (const segment of segments) {
    if (segment === ".") continue;
    if (segment !== "..") kept.push(segment);
    else if (kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (!isRooted && !isConfined) kept.push(segment);
  }
  if ([".", ".."].includes(segments.at(-1)) && path !== "..") kept.push("");
  return (isRooted ? "/" : "") + kept.join("/");
}

const merge = (base, path) => (path[0] === "/" ? path : base.slice(0, base.lastIndexOf("/") + 1) + path);

function followOtherProtocol(url, reference) {
  const { slashes } = url;
  Object.assign(url, reference);
  if (!isSlashed(url.protocol)) return;
  url.slashes ||= slashes;
  if (url.host || url.protocol === "file:") return;
  // In `http:host/path` the first segment is the host.
  const [, host, pathname] = /^\/*([^/]*)(.*)$/s.exec(url.pathname ?? "");
  Object.assign(url, { host, hostname: host, pathname: pathname || "/" });
}

/** With a protocol such as `mailto:`, the host is treated as the first segment of the path, and `..` can replace it. */
function followWithinOpaque(url, reference) {
  const referenceHost = reference.protocol ? (reference.host ?? "") : "";
  const path = referenceHost + (reference.pathname ?? "");
  if (path === "") return;
  const base = reference.protocol ? "" : (url.host ?? "") + (url.pathname ?? "");
  const resolved = removeDots(merge(base, path), true);
  const [, auth, host, pathname] = /^(?:([^/@]+)@)?([^/]*)(.*)$/s.exec(resolved);
  url.auth = auth ?? reference.auth ?? (reference.protocol ? null : url.auth);
  Object.assign(url, { host, hostname: host, port: null, pathname: pathname || null });
}

function followPath(url, reference) {
  if (reference.host !== null) {
    if (reference.host !== url.host) url.auth = null;
    Object.assign(url, { host: reference.host, hostname: reference.hostname, port: reference.port });
  }
  if (reference.host || reference.pathname) {
    const base = reference.host ? "" : url.pathname || (url.host ? "/" : "");
    url.pathname = removeDots(merge(base, reference.pathname ?? "")) || null;
  } else if (url.pathname && !reference.search) {
    url.pathname = removeDots(url.pathname) || null;
  }
  url.auth = reference.auth || url.auth;
}

/** Changes `url` to what `reference` means there. It leaves `path` and `href` to its caller. */
function follow(url, reference) {
  url.hash = reference.hash;
  if (reference.href === "") return;
  if (reference.slashes && !reference.protocol) {
    Object.assign(url, reference, { protocol: url.protocol });
    if (isSlashed(url.protocol) && url.hostname) url.pathname ||= "/";
    return;
  }
  if (reference.protocol && reference.protocol !== url.protocol) {
    followOtherProtocol(url, reference);
    return;
  }
  if (url.protocol && !isSlashed(url.protocol)) followWithinOpaque(url, reference);
  else followPath(url, reference);
  if (reference.host || reference.pathname || reference.search) {
    url.search = reference.search;
    url.query = reference.query;
  }
  url.slashes ||= reference.slashes;
}

module.exports = { follow };
