// `node:wasi`, which is not provided.

const absent = require("internal/absent").refusal("node:wasi");

module.exports = {
  WASI: absent,
};
