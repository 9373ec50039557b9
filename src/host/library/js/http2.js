// `node:http2`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:http2");

module.exports = {
  Http2ServerRequest: absent,
  Http2ServerResponse: absent,
  connect: absent,
  constants: {},
  createSecureServer: absent,
  createServer: absent,
};
