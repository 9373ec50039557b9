// `node:dns`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:dns");

module.exports = {
  ADDRCONFIG: 32,
  ALL: 16,
  Resolver: absent,
  V4MAPPED: 8,
  getDefaultResultOrder: absent,
  getServers: absent,
  lookup: absent,
  lookupService: absent,
  promises: require("dns/promises"),
  resolve4: absent,
  resolve6: absent,
  resolve: absent,
  resolveAny: absent,
  resolveCaa: absent,
  resolveCname: absent,
  resolveMx: absent,
  resolveNaptr: absent,
  resolveNs: absent,
  resolvePtr: absent,
  resolveSoa: absent,
  resolveSrv: absent,
  resolveTxt: absent,
  reverse: absent,
  setDefaultResultOrder: absent,
  setServers: absent,
};
