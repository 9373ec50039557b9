// The methods of a readable stream that work as those of an array do. Each takes the stream first.

const { abortedBy, codedError, outOfRange } = require("internal/errors");
const { Queue } = require("internal/queue");
const { Readable } = require("internal/stream/readable");
const { validateAbortSignal, validateFunction, validateInteger, validateObject } = require("internal/validators");

/** What a callback of `mapped` gives for a chunk that is to be left out. */
const DROPPED = Symbol();

function signalOf(options) {
  if (options !== undefined && options !== null) validateObject(options, "options");
  const signal = options?.signal ?? undefined;
  validateAbortSignal(signal, "options.signal");
  return signal;
}

/** The chunks of a stream, until `signal` is aborted. */
async function* chunksUntil(stream, signal) {
  if (signal?.aborted) {
    stream.on("error", () => {}).destroy(abortedBy(signal));
    throw abortedBy(signal);
  }
  for await (const chunk of stream) {
    if (signal?.aborted) throw abortedBy(signal);
    yield chunk;
  }
}

/** What `callback` gives for each chunk, in order. Up to `options.concurrency` calls are in progress at a time. */
function mapped(stream, callback, options) {
  const signal = signalOf(options);
  const concurrency = Math.floor(options?.concurrency ?? 1);
  validateInteger(concurrency, "options.concurrency", 1);
  const lead = Math.floor(options?.highWaterMark ?? concurrency - 1);
  validateInteger(lead, "options.highWaterMark", 0);
  return mapInOrder(chunksUntil(stream, signal), callback, signal, concurrency, concurrency + lead);
}

/** At most `mostPending` results, settled or not, wait to be taken. */
async function* mapInOrder(chunks, callback, signal, concurrency, mostPending) {
  const { AbortSignal } = require("internal/abort");
  const context = { signal: AbortSignal.any(signal === undefined ? [] : [signal]) };
  const pending = new Queue();
  let running = 0;
  let isExhausted = false;
  let isStopped = false;
  let change = Promise.withResolvers();

  function announce() {
    change.resolve();
    change = Promise.withResolvers();
  }

  function add(result) {
    running++;
    const onSettled = () => {
      running--;
      announce();
    };
    result.then(onSettled, () => {
      isStopped = true;
      onSettled();
    });
    pending.push(result);
    announce();
  }

  async function produce() {
    try {
      for await (const chunk of chunks) {
        if (isStopped) break;
        add(Promise.try(callback, chunk, context));
        while (!isStopped && (running >= concurrency || pending.length >= mostPending)) await change.promise;
      }
    } catch (error) {
      add(Promise.reject(error));
    }
    isExhausted = true;
    announce();
  }

  produce();
  try {
    while (pending.length > 0 || !isExhausted) {
      if (pending.length === 0) {
        await change.promise;
        continue;
      }
      const value = await pending.first;
      if (signal?.aborted) throw abortedBy(signal);
      if (value !== DROPPED) yield value;
      pending.shift();
      announce();
    }
  } finally {
    isStopped = true;
    announce();
  }
}

function filtered(stream, predicate, options) {
  validateFunction(predicate, "fn");
  return mapped(stream, async (chunk, context) => ((await predicate(chunk, context)) ? chunk : DROPPED), options);
}

function countOf(number) {
  const count = Number(number) || 0;
  if (count < 0) throw outOfRange("number", ">= 0", count);
  return count;
}

function map(stream, callback, options) {
  validateFunction(callback, "fn");
  return Readable.from(mapped(stream, callback, options));
}

function filter(stream, predicate, options) {
  return Readable.from(filtered(stream, predicate, options));
}

function flatMap(stream, callback, options) {
  validateFunction(callback, "fn");
  async function* flatten(lists) {
    for await (const list of lists) yield* list;
  }
  return Readable.from(flatten(mapped(stream, callback, options)));
}

function drop(stream, number, options) {
  async function* rest(count, signal) {
    let index = 0;
    for await (const chunk of chunksUntil(stream, signal)) {
      if (index++ >= count) yield chunk;
    }
  }
  return Readable.from(rest(countOf(number), signalOf(options)));
}

function take(stream, number, options) {
  async function* first(count, signal) {
    let index = 0;
    for await (const chunk of chunksUntil(stream, signal)) {
      if (index++ < count) yield chunk;
      if (index >= count) return;
    }
  }
  return Readable.from(first(countOf(number), signalOf(options)));
}

async function find(stream, predicate, options) {
  for await (const chunk of filtered(stream, predicate, options)) return chunk;
  return undefined;
}

async function some(stream, predicate, options) {
  const matches = filtered(stream, predicate, options);
  const { done } = await matches.next();
  await matches.return();
  return !done;
}

async function every(stream, predicate, options) {
  validateFunction(predicate, "fn");
  return !(await some(stream, async (chunk, context) => !(await predicate(chunk, context)), options));
}

async function forEach(stream, callback, options) {
  validateFunction(callback, "fn");
  async function visit(chunk, context) {
    await callback(chunk, context);
    return DROPPED;
  }
  await mapped(stream, visit, options).next();
}

async function reduce(stream, reducer, ...rest) {
  validateFunction(reducer, "reducer");
  const { AbortSignal } = require("internal/abort");
  const signal = signalOf(rest[1]);
  const context = { signal: AbortSignal.any(signal === undefined ? [] : [signal]) };
  let hasTotal = rest.length > 0;
  let total = rest[0];
  for await (const chunk of chunksUntil(stream, signal)) {
    total = hasTotal ? await reducer(total, chunk, context) : chunk;
    hasTotal = true;
  }
  if (!hasTotal) throw codedError(TypeError, "ERR_MISSING_ARGS", "Reduce of an empty stream requires an initial value");
  return total;
}

async function toArray(stream, options) {
  return Array.fromAsync(chunksUntil(stream, signalOf(options)));
}

module.exports = { drop, every, filter, find, flatMap, forEach, map, reduce, some, take, toArray };
