// `node:perf_hooks`

const { refusal } = require("internal/absent");
const { lazily } = require("internal/objects");
const { performance } = require("native/web");

const timing = (name) => lazily(() => require("internal/performance")[name]);

exports = module.exports = {
  createHistogram: refusal("createHistogram of node:perf_hooks"),
  eventLoopUtilization: refusal("eventLoopUtilization of node:perf_hooks"),
  monitorEventLoopDelay: refusal("monitorEventLoopDelay of node:perf_hooks"),
  performance,
};

Object.defineProperty(exports, "PerformanceEntry", timing("PerformanceEntry"));
Object.defineProperty(exports, "PerformanceMark", timing("PerformanceMark"));
Object.defineProperty(exports, "PerformanceMeasure", timing("PerformanceMeasure"));
Object.defineProperty(exports, "PerformanceObserver", timing("PerformanceObserver"));
Object.defineProperty(exports, "PerformanceObserverEntryList", timing("PerformanceObserverEntryList"));
Object.defineProperty(exports, "timerify", timing("timerify"));
