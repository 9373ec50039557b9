// `node:inspector/promises`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:inspector/promises");

module.exports = {
  Session: absent,
  close: absent,
  open: absent,
  url: () => undefined,
  waitForDebugger: absent,
};
