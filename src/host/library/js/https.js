// `node:https`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:https");

module.exports = {
  Agent: absent,
  Server: absent,
  createServer: absent,
  get: absent,
  globalAgent: undefined,
  request: absent,
};
