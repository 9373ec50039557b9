// `node:https`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:https");
const { HttpsAgent } = require("internal/agent");

module.exports = {
  Agent: HttpsAgent,
  Server: absent,
  createServer: absent,
  get: absent,
  globalAgent: new HttpsAgent({ keepAlive: true }),
  request: absent,
};
