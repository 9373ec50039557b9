// A first-in, first-out queue whose operations take constant time.

/** Taken items are cut off the front of the array once there are this many, and they are most of it. */
const MOST_TAKEN = 1024;

/** Every line that `readline` yields passes through one. So its fields are plain, which are quicker than private ones. */
class Queue {
  length = 0;
  items = [];
  /** Where the first item is in `items`. */
  start = 0;

  get first() {
    return this.items[this.start];
  }

  push(item) {
    this.items.push(item);
    this.length++;
  }

  unshift(item) {
    if (this.start > 0) this.items[--this.start] = item;
    else this.items.unshift(item);
    this.length++;
  }

  /** Takes the first item. It gives `undefined` if there is none. */
  shift() {
    if (this.length === 0) return undefined;
    const { items, start } = this;
    const item = items[start];
    items[start] = undefined;
    this.start = start + 1;
    if (--this.length < start && start >= MOST_TAKEN) {
      this.items = items.slice(start + 1);
      this.start = 0;
    }
    return item;
  }

  /** Takes all the items, as an array. */
  drain() {
    const items = this.items.slice(this.start);
    this.length = 0;
    this.items = [];
    this.start = 0;
    return items;
  }

  [Symbol.iterator]() {
    return this.items.slice(this.start).values();
  }
}

module.exports = { Queue };
