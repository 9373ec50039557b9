// `node:inspector`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:inspector");

module.exports = {
  Session: absent,
  close: absent,
  open: absent,
  url: () => undefined,
  waitForDebugger: absent,
};
