// The web's streams, their meeting with node's, and message channels.
import { once } from "node:events";
import { Duplex, PassThrough, Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { finished, pipeline } from "node:stream/promises";
import * as web from "node:stream/web";
import { markAsUncloneable, receiveMessageOnPort } from "node:worker_threads";

const { log } = console;
const all = (stream) => Array.fromAsync(stream);
const failure = (work) => Promise.try(work).then(() => "no failure", (error) => error.code ?? error.name ?? error);
const turn = () => new Promise(setImmediate);
const logger = (name) => new WritableStream({
  write: (chunk) => log(name, chunk),
  close: () => log(name, "closed"),
  abort: (reason) => log(name, "aborted", reason.name ?? reason),
});
const endless = () => new ReadableStream({ pull: (c) => c.enqueue(1), cancel: (reason) => log("cancelled", reason) });

let pulls = 0;
const counter = new ReadableStream({ pull: (c) => c.enqueue(++pulls) }, new CountQueuingStrategy({ highWaterMark: 3 }));
await turn();
const reader = counter.getReader();
log(web.TransformStream === TransformStream, pulls, await reader.read(), counter.locked);
log(await failure(() => counter.getReader()), await failure(() => counter.cancel()));
reader.releaseLock();
log(await failure(() => reader.closed), await failure(() => reader.read()));
for await (const chunk of endless()) if (chunk) break;
log(await Promise.all(ReadableStream.from([1, Promise.resolve(2)]).tee().map(all)));
await Promise.all(endless().tee().map((branch, index) => branch.cancel(index)));
log(await failure(() => new ReadableStream({}, { highWaterMark: -1 })), await failure(() => ReadableStream.from(1)));

const writer = new WritableStream({ write: turn }, new ByteLengthQueuingStrategy({ highWaterMark: 4 })).getWriter();
writer.write(new Uint8Array(6));
log(writer.desiredSize, await writer.ready, writer.desiredSize, await writer.close(), await writer.closed);
log(await failure(() => writer.close()));
const aborted = logger("direct").getWriter();
log(await Promise.all([failure(() => aborted.write(1)), aborted.abort("why"), failure(() => aborted.closed)]));

const doubling = () => new TransformStream({ transform: (n, c) => c.enqueue(n + n), flush: (c) => c.enqueue("end") });
await ReadableStream.from([1, 2]).pipeThrough(doubling()).pipeThrough(new TransformStream()).pipeTo(logger("piped"));
await new ReadableStream({ start: (c) => [c.enqueue(1), c.enqueue(2), c.close()] }).pipeTo(logger("queued"));
await ReadableStream.from([1]).pipeTo(logger("left open"), { preventClose: true });
log(await failure(() => new ReadableStream({ pull: (c) => c.error("source") }).pipeTo(logger("failing"))));
log(await failure(() => endless().pipeTo(new WritableStream({ write: () => Promise.reject("sink") }))));
log(await failure(() => endless().pipeTo(logger("signal"), { signal: AbortSignal.abort("stop"), preventCancel: true })));
log(await failure(() => all(ReadableStream.from([1]).pipeThrough(new TransformStream({ transform() { throw "bad"; } })))));
const encoded = ReadableStream.from(["a\ud83d", "\ude00"]).pipeThrough(new TextEncoderStream());
log(await all(encoded.pipeThrough(new TextDecoderStream())), await all(new Blob(["ab"]).stream()));

log(await text(Readable.toWeb(Readable.from(["a", "b"]))), await Readable.fromWeb(new Blob(["c"]).stream()).toArray());
await finished(Writable.fromWeb(logger("from web")).end("d"));
const pair = Duplex.toWeb(new PassThrough());
log(await text(ReadableStream.from(["e", "f"]).pipeThrough(pair)), await finished(pair.readable));
await pipeline(ReadableStream.from(["g"]), doubling(), logger("pipeline"));

const { port1, port2 } = new MessageChannel();
port1.postMessage(new Map([[1, 2]]));
port1.postMessage("second");
log(receiveMessageOnPort(port2), await once(port2, "message"), receiveMessageOnPort(port2));
port2.postMessage([3]);
log(await new Promise((resolve) => (port1.onmessage = (event) => resolve([event.type, event.data]))));
await new Promise((resolve) => port2.on("close", resolve).close());
const marked = {};
markAsUncloneable(marked);
log(await failure(() => structuredClone([marked])), await failure(() => port1.postMessage(() => {})));
