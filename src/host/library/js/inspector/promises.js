// `node:inspector/promises`, which is not provided.

module.exports = require("inspector");
