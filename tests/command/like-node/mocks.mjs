import { mock } from "node:test";

const sum = mock.fn((a, b) => a + b);
sum.mock.mockImplementationOnce(() => 0, 1);
console.log(
  sum(1, 2),
  sum(1, 2),
  sum(3, 4),
  sum.mock.callCount(),
  sum.mock.calls.map((call) => [call.arguments, call.result]),
);

const counter = {
  count: () => 1,
  get size() {
    return 1;
  },
};
mock.method(counter, "count", () => 2, { times: 1 });
mock.getter(counter, "size", () => 5);
console.log(counter.count(), counter.count(), counter.size);
mock.restoreAll();
console.log(counter.size);

mock.timers.enable({ now: 1000 });
setTimeout((word) => console.log(word), 50, "late");
const interval = setInterval(() => console.log("again"), 20);
mock.timers.tick(45);
clearInterval(interval);
mock.timers.runAll();
console.log(Date.now(), new Date().getTime());
mock.reset();
console.log(Date.now() > 1e12);
