// The `Agent` of `node:http` and `node:https`. Clients make one as they load. It holds its options, and cannot connect.

const EventEmitter = require("events");
const { refusal } = require("internal/absent");
const { inherit } = require("internal/objects");

function agentClass(Parent, scheme, defaultPort) {
  function Agent(options = undefined) {
    if (!(this instanceof Agent)) return new Agent(options);
    EventEmitter.call(this);
    this.options = { __proto__: null, ...options };
    this.defaultPort = this.options.defaultPort ?? defaultPort;
    this.protocol = this.options.protocol ?? `${scheme}:`;
    this.keepAlive = this.options.keepAlive ?? false;
    this.keepAliveMsecs = this.options.keepAliveMsecs ?? 1000;
    this.maxFreeSockets = this.options.maxFreeSockets ?? 256;
    this.maxSockets = this.options.maxSockets ?? Infinity;
    this.maxTotalSockets = this.options.maxTotalSockets ?? Infinity;
    this.freeSockets = Object.create(null);
    this.requests = Object.create(null);
    this.sockets = Object.create(null);
  }
  inherit(Agent, Parent);
  const absent = refusal(`node:${scheme}`);
  Object.assign(Agent.prototype, { addRequest: absent, createConnection: absent, destroy() {} });
  return Agent;
}

const HttpAgent = agentClass(EventEmitter, "http", 80);
const HttpsAgent = agentClass(HttpAgent, "https", 443);

module.exports = { HttpAgent, HttpsAgent };
