// The order of timers and jobs. No timer races one that was set earlier with a longer delay.
setTimeout((a, b) => {
  console.log("first", a, b);
  Promise.resolve().then(() => console.log("a job between timers"));
}, 0, 1, 2);
setTimeout(() => console.log("second"));
clearTimeout(setTimeout(() => console.log("cleared"), 0));
clearTimeout(+setTimeout(() => console.log("cleared by number"), 0));
console.log(setTimeout(() => console.log("let go"), 1e9).unref().hasRef());
let turns = 0;
const interval = setInterval(() => {
  console.log("turn", ++turns);
  if (turns < 3) return;
  clearInterval(interval);
  setImmediate(console.log, "immediate");
}, 1);
queueMicrotask(() => console.log("microtask"));
console.log("script");
