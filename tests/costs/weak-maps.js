// Each link of this chain lives only through the one before, and the entries are in no useful order.
const next = new WeakMap();
const head = {};
for (let link = head, index = 0; index < 200_000; index++) next.set(link, (link = { index }));

// Replacing many live keys brings full collections, which must keep the chain and every entry in use.
const values = new WeakMap();
const keys = [];
for (let turn = 0; turn < 1_500_000; turn++) {
  const key = (keys[turn % 300_000] = {});
  values.set(key, { turn });
}

let last = head;
while (next.has(last)) last = next.get(last);
console.log(last.index, keys.reduce((sum, key) => sum + values.get(key).turn, 0));
