const { format, inspect } = require("native/inspect");
const { TextDecoder, TextEncoder } = require("native/web");

module.exports = { format, inspect, TextDecoder, TextEncoder };
