// `node:net`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:net");

const OCTET = /^(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/;

function isIPv4(text) {
  const parts = `${text}`.split(".");
  return parts.length === 4 && parts.every((part) => OCTET.test(part));
}

function isIPv6(text) {
  const address = `${text}`.replace(/%[\w.:-]+$/, "");
  // An address of the older kind may stand for the last two groups.
  const halves = address.replace(/(?<=:)[\d.]+$/, (end) => (isIPv4(end) ? "0:0" : end)).split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const hasRightLength = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return hasRightLength && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

module.exports = {
  BlockList: absent,
  Server: absent,
  Socket: absent,
  SocketAddress: absent,
  Stream: absent,
  connect: absent,
  createConnection: absent,
  createServer: absent,
  isIP: (text) => (isIPv4(text) ? 4 : isIPv6(text) ? 6 : 0),
  isIPv4,
  isIPv6,
};
