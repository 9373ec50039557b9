// `node:cluster`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:cluster");

module.exports = {
  Worker: absent,
  disconnect: absent,
  fork: absent,
  isMaster: true,
  isPrimary: true,
  isWorker: false,
  setupMaster: absent,
  setupPrimary: absent,
};
