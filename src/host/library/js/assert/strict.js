// `node:assert/strict`

const { strict } = require("assert");

// Naming `node:assert` here gives an import the same names as that has.
module.exports = Object.assign(strict, require("assert"), { ...strict });
