// `node:dns`, which is not provided. What needs nothing of it is here all the same.

module.exports = {
  ...require("dns/promises"),
  ADDRCONFIG: 32,
  ALL: 16,
  V4MAPPED: 8,
  promises: require("dns/promises"),
};
