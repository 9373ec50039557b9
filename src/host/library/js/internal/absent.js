// What stands in for the parts of node that Stampede lacks. Many packages load those, and even extend their classes,
// without ever using them. So they can be imported, and any use throws.

const notProvided = (what) => require("internal/errors").notProvided(what);

/** A function or a class that throws an error that names `what`. */
function refusal(what) {
  return function absent() {
    throw notProvided(what);
  };
}

async function fetch() {
  throw notProvided("The network, which fetch needs,");
}

module.exports = { fetch, refusal };
