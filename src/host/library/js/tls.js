// `node:tls`, which is not provided.

const absent = require("internal/absent").refusal("node:tls");

module.exports = {
  SecureContext: absent,
  Server: absent,
  TLSSocket: absent,
  checkServerIdentity: absent,
  connect: absent,
  createSecureContext: absent,
  createServer: absent,
  getCiphers: absent,
};
