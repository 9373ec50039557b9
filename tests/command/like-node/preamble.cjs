// What packages do as they load.

const { emit } = process;
const emitted = [];
process.emit = function (name, ...rest) {
  emitted.push(name);
  return emit.call(this, name, ...rest);
};
process.on("mine", console.log).emit("mine", "through a wrapper");
console.log(emitted, process.mainModule === module);

const cluster = require("cluster");
console.log(cluster.on("message", () => {}).isPrimary, cluster.workers);

const http = require("http");
const https = require("https");
for (const agent of [new http.Agent(), new https.Agent({ maxSockets: 2 }), https.globalAgent]) {
  console.log(agent instanceof http.Agent, agent.protocol, agent.defaultPort, agent.keepAlive, agent.maxSockets);
}

const { ADDRCONFIG, ALL, V4MAPPED } = require("dns");
console.log([ADDRCONFIG, ALL, V4MAPPED].every(Number.isInteger));

for (const [name, value] of [["x-a", "b"], ["x a", "b"], ["", "b"], ["a", undefined], ["a", "b\n"]]) {
  try {
    console.log(http.validateHeaderName(name), http.validateHeaderValue(name, value));
  } catch (error) {
    console.log(error.code, error.message);
  }
}
