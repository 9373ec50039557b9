// Every ordinary way to keep a queue takes linear time overall.
const COUNT = 400000;

function drain(queue) {
  let sum = 0;
  while (queue.length > 0) sum += queue.shift();
  return sum;
}

function filled(queue) {
  for (let i = 0; i < COUNT; i++) queue[i] = i;
  return queue;
}

const deque = [];
for (let i = 0; i < COUNT; i++) {
  deque.unshift(i);
  deque.push(1);
}
console.log("both ends " + drain(deque));

console.log("subclass " + drain(filled(new (class extends Array {})())));

const presized = [];
presized.length = COUNT;
console.log("presized " + drain(presized.fill(1)));

const lastFirst = [];
lastFirst[COUNT - 1] = 0;
console.log("last first " + drain(filled(lastFirst)));

const backwards = [];
for (let i = COUNT; i-- > 0; ) backwards[i] = i;
console.log("backwards " + drain(backwards));

const pending = {};
let listed = 0;
for (let id = 0; id < COUNT; id++) {
  pending[id] = id;
  delete pending[id - 3];
  listed += Object.keys(pending).length;
}
console.log("registry " + listed + " " + Object.values(pending));
