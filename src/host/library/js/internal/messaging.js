// `MessageChannel`, `MessagePort` and `MessageEvent`. Both ports of a channel are always on the one thread.

const { Event, EventTarget, callbacksOf, fire } = require("internal/event_target");
const { markAsInterface } = require("internal/objects");
const { Queue } = require("internal/queue");
const { setImmediate } = require("native/timers");
const { structuredClone } = require("native/web");

const errors = () => require("internal/errors");

const PERMIT = Symbol("permit");

let entangle;
let receiveMessageOnPort;

class MessageEvent extends Event {
  #init;

  constructor(type, init = undefined) {
    if (arguments.length === 0) throw errors().missingArgs("type");
    super(type, init);
    const { data = null, lastEventId = "", origin = "", ports = [], source = null } = init ?? {};
    this.#init = { data, lastEventId: `${lastEventId}`, origin: `${origin}`, ports: Object.freeze([...ports]), source };
  }

  get data() {
    return this.#init.data;
  }

  get lastEventId() {
    return this.#init.lastEventId;
  }

  get origin() {
    return this.#init.origin;
  }

  get ports() {
    return this.#init.ports;
  }

  get source() {
    return this.#init.source;
  }
}

/** No message can come from outside, so a port never keeps the program running once its own are delivered. */
class MessagePort extends EventTarget {
  #other;
  #inbox = new Queue();
  #isStarted = false;
  #hasRef = false;
  #handler = null;
  #callHandler = (event) => this.#handler?.call(this, event);
  /** For each listener in node's style, which is given the data, the listener that is given the event. */
  #adapters = new WeakMap();

  static {
    entangle = (first, second) => {
      first.#other = second;
      second.#other = first;
    };
    receiveMessageOnPort = (port) => {
      if (!(#inbox in Object(port))) throw errors().invalidArgType("port", "MessagePort", port);
      return port.#inbox.shift();
    };
  }

  constructor(permit = undefined) {
    if (permit !== PERMIT) throw errors().illegalConstructor();
    super();
  }

  get onmessage() {
    return this.#handler;
  }

  set onmessage(handler) {
    this.#handler = typeof handler === "function" ? handler : null;
    if (this.#handler === null) this.removeEventListener("message", this.#callHandler);
    else this.addEventListener("message", this.#callHandler);
  }

  postMessage(value, transfer = undefined) {
    if (arguments.length === 0) throw errors().missingArgs("value");
    const message = structuredClone(value, transfer?.[Symbol.iterator] ? { transfer } : transfer);
    const other = this.#other;
    if (other === undefined) return;
    other.#inbox.push({ message });
    setImmediate(() => other.#deliver());
  }

  /** Messages that are posted meanwhile wait for another turn of the loop. */
  #deliver() {
    for (let count = this.#inbox.length; count > 0 && this.#isStarted && this.#inbox.length > 0; count--) {
      this.dispatchEvent(new MessageEvent("message", { data: this.#inbox.shift().message }));
    }
  }

  start() {
    this.#isStarted = true;
    if (this.#inbox.length > 0) setImmediate(() => this.#deliver());
  }

  close(callback = undefined) {
    if (typeof callback === "function") this.once("close", callback);
    if (this.#other === undefined) return;
    for (const port of [this, this.#other]) {
      port.#other = undefined;
      setImmediate(() => fire(port, "close"));
    }
  }

  ref() {
    this.#hasRef = true;
  }

  unref() {
    this.#hasRef = false;
  }

  hasRef() {
    return this.#hasRef;
  }

  addEventListener(type, callback, options = undefined) {
    super.addEventListener(type, callback, options);
    if (type !== "message") return;
    this.ref();
    this.start();
  }

  #adapterFor(listener) {
    if (!this.#adapters.has(listener)) this.#adapters.set(listener, (event) => listener.call(this, event.data));
    return this.#adapters.get(listener);
  }

  on(type, listener) {
    this.addEventListener(type, this.#adapterFor(listener));
    return this;
  }

  once(type, listener) {
    this.addEventListener(type, this.#adapterFor(listener), { once: true });
    return this;
  }

  off(type, listener) {
    this.removeEventListener(type, this.#adapterFor(listener));
    return this;
  }

  listenerCount(type) {
    return callbacksOf(this, type).length;
  }
}

MessagePort.prototype.addListener = MessagePort.prototype.on;
MessagePort.prototype.removeListener = MessagePort.prototype.off;

class MessageChannel {
  port1 = new MessagePort(PERMIT);
  port2 = new MessagePort(PERMIT);

  constructor() {
    entangle(this.port1, this.port2);
  }
}

markAsInterface(MessageEvent);

module.exports = { MessageChannel, MessageEvent, MessagePort, receiveMessageOnPort };
