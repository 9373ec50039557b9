// `node:timers/promises`

const { Subscriptions, liveSignal } = require("internal/event_waiting");
const { validateBoolean, validateNumber } = require("internal/validators");
const timers = require("native/timers");

/** Starts a timer as `options` say, and gives the function that stops it. An abort stops it too, and calls `fail`. */
function start(set, clear, options, fail) {
  const signal = liveSignal(options);
  const { ref = true } = options;
  validateBoolean(ref, "options.ref");
  const timer = set();
  if (!ref) timer.unref();
  const subscriptions = new Subscriptions();
  function stop() {
    clear(timer);
    subscriptions.removeAll();
  }
  subscriptions.addSignal(signal, (error) => {
    stop();
    fail(error);
  });
  return stop;
}

/** A promise of `value`, which is fulfilled when the callback that `set` is given is called. */
function waitFor(set, clear, value, options) {
  return new Promise((resolve, reject) => {
    function fire() {
      stop();
      resolve(value);
    }
    const stop = start(() => set(fire), clear, options, reject);
  });
}

function setTimeout(delay = 1, value = undefined, options = {}) {
  function set(fire) {
    validateNumber(delay, "delay");
    return timers.setTimeout(fire, delay);
  }
  return waitFor(set, timers.clearTimeout, value, options);
}

function setImmediate(value = undefined, options = {}) {
  return waitFor(timers.setImmediate, timers.clearImmediate, value, options);
}

async function* setInterval(delay = 1, value = undefined, options = {}) {
  validateNumber(delay, "delay");
  let owed = 0;
  let failure;
  let wake;
  function fire() {
    owed++;
    wake?.();
  }
  function fail(error) {
    failure = error;
    wake?.();
  }
  const stop = start(() => timers.setInterval(fire, delay), timers.clearInterval, options, fail);
  try {
    for (;;) {
      for (; owed > 0; owed--) yield value;
      if (failure !== undefined) throw failure;
      await new Promise((resolve) => (wake = resolve));
    }
  } finally {
    stop();
  }
}

const scheduler = {
  wait: (delay, options = undefined) => setTimeout(delay, undefined, options),
  yield: () => setImmediate(),
};

module.exports = { scheduler, setImmediate, setInterval, setTimeout };
