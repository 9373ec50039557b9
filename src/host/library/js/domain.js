// `node:domain`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:domain");

module.exports = {
  Domain: absent,
  active: null,
  create: absent,
  createDomain: absent,
};
