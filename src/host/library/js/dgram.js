// `node:dgram`, which is not provided.

const absent = require("internal/absent").refusal("node:dgram");

module.exports = {
  Socket: absent,
  createSocket: absent,
};
