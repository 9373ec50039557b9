import EventEmitter, { addAbortListener, errorMonitor, getEventListeners, on, once } from "node:events";

const show = (error) => console.log(error.name, error.code, error.message);
const attempt = (work) => {
  try {
    work();
  } catch (error) {
    show(error);
  }
};

const emitter = new EventEmitter();
const second = (...args) => console.log("second", args);
emitter.on("newListener", (name) => console.log("adding", name));
emitter.on("removeListener", (name, listener) => console.log("removed", name, listener.name));
emitter.once("a", function first() {
  console.log("first", this === emitter);
  emitter.off("a", second);
});
emitter.on("a", second).prependListener("a", function early() {});
console.log(emitter.listeners("a"), emitter.rawListeners("a").length, emitter.listenerCount("a", second));
console.log(emitter.emit("a", 1, 2), emitter.emit("b"), emitter.eventNames());
console.log(emitter.removeAllListeners().eventNames(), emitter._eventsCount);
attempt(() => emitter.emit("error", { a: 1 }));
attempt(() => emitter.on("a", 1));
attempt(() => emitter.setMaxListeners(-1));
emitter.on(errorMonitor, (error) => console.log("monitor", error.message));
attempt(() => emitter.emit("error", new RangeError("mine")));

// Packages copy the methods, or call the constructor as a function.
const mixed = Object.assign({}, EventEmitter.prototype);
mixed.on("x", (value) => console.log("mixed", value)).emit("x", 3);
function Old() {
  EventEmitter.call(this);
}
Old.prototype = new EventEmitter();
console.log(new Old().on("x", second).listenerCount("x"), new Old().listenerCount("x"));

const capturing = new EventEmitter({ captureRejections: true });
capturing.on("x", () => Promise.reject(new Error("captured"))).emit("x");
show((await once(capturing, "error"))[0]);

setImmediate(() => [1, 2, 3].forEach((value) => emitter.emit("n", value)) ?? emitter.emit("end"));
for await (const args of on(emitter, "n", { close: ["end"] })) console.log(args);
await once(emitter, "never", { signal: AbortSignal.abort() }).catch(show);
console.log(emitter.listenerCount("n"), emitter.listenerCount("error"));

const target = new EventTarget();
const controller = new AbortController();
target.addEventListener("e", (event) => console.log(event.detail, event.eventPhase, event.target === target), {
  once: true,
});
target.addEventListener("e", { handleEvent: (event) => event.preventDefault() }, { signal: controller.signal });
console.log(
  target.dispatchEvent(new CustomEvent("e", { detail: 5, cancelable: true })),
  getEventListeners(target, "e"),
);
const either = AbortSignal.any([controller.signal, new AbortController().signal]);
either.onabort = (event) => console.log("aborted", event.isTrusted, either.reason.name, either.reason.code);
controller.signal.addEventListener("abort", (event) => event.stopImmediatePropagation());
addAbortListener(controller.signal, () => console.log("unstoppable"));
controller.abort();
console.log(target.dispatchEvent(new Event("e", { cancelable: true })), controller, `${target}`);
attempt(() => either.throwIfAborted());
attempt(() => new AbortSignal());
attempt(() => target.dispatchEvent({}));

const timeout = AbortSignal.timeout(1);
const keeper = setInterval(() => {}, 1000);
await once(timeout, "abort");
clearInterval(keeper);
show(timeout.reason);
const exception = new DOMException("text", { name: "NotFoundError", cause: 1 });
console.log(`${exception}`, exception.code, exception.cause, exception instanceof Error, DOMException.ABORT_ERR);
