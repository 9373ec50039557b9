// `node:worker_threads`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:worker_threads");

module.exports = {
  BroadcastChannel: absent,
  MessageChannel: absent,
  MessagePort: absent,
  SHARE_ENV: Symbol.for("nodejs.worker_threads.SHARE_ENV"),
  Worker: absent,
  getEnvironmentData: absent,
  isMainThread: true,
  markAsUncloneable: absent,
  markAsUntransferable: absent,
  parentPort: null,
  receiveMessageOnPort: absent,
  setEnvironmentData: absent,
  threadId: 0,
  workerData: null,
};
