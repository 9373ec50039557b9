// `node:dns/promises`, which is not provided.

const absent = require("internal/absent").refusal("node:dns");

module.exports = {
  Resolver: absent,
  getDefaultResultOrder: absent,
  getServers: absent,
  lookup: absent,
  lookupService: absent,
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
