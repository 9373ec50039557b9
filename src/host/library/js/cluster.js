// `node:cluster`, which is not provided. This is a primary process that never has a worker.

const EventEmitter = require("events");
const absent = require("internal/absent").refusal("node:cluster");

module.exports = Object.assign(new EventEmitter(), {
  Worker: absent,
  disconnect: absent,
  fork: absent,
  isMaster: true,
  isPrimary: true,
  isWorker: false,
  settings: {},
  setupMaster: absent,
  setupPrimary: absent,
  workers: {},
});
