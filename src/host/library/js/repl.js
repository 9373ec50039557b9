// `node:repl`, which is not provided.

const absent = require("internal/absent").refusal("node:repl");

module.exports = {
  REPLServer: absent,
  Recoverable: absent,
  start: absent,
};
