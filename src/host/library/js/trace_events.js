// `node:trace_events`, which is not provided.

const absent = require("internal/absent").refusal("node:trace_events");

module.exports = {
  createTracing: absent,
  getEnabledCategories: absent,
};
