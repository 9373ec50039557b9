// `node:worker_threads`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:worker_threads");
const { MessageChannel, MessagePort, receiveMessageOnPort } = require("internal/messaging");
const { cloneHooks } = require("native/web");

const uncloneable = new WeakSet();

function markAsUncloneable(object) {
  if (Object(object) !== object) return;
  uncloneable.add(object);
  cloneHooks.isRefused ??= (value) => uncloneable.has(value);
}

module.exports = {
  BroadcastChannel: absent,
  MessageChannel,
  MessagePort,
  SHARE_ENV: Symbol.for("nodejs.worker_threads.SHARE_ENV"),
  Worker: absent,
  getEnvironmentData: absent,
  isMainThread: true,
  markAsUncloneable,
  markAsUntransferable: absent,
  parentPort: null,
  receiveMessageOnPort,
  setEnvironmentData: absent,
  threadId: 0,
  workerData: null,
};
