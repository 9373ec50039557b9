// A first-in, first-out queue whose operations take constant time.

/** Taken items are cut off the front of the array once there are this many, and they are most of it. */
const MOST_TAKEN = 1024;

class Queue {
  #items = [];
  #start = 0;

  get length() {
    return this.#items.length - this.#start;
  }

  get first() {
    return this.#items[this.#start];
  }

  push(item) {
    this.#items.push(item);
  }

  unshift(item) {
    if (this.#start > 0) this.#items[--this.#start] = item;
    else this.#items.unshift(item);
  }

  /** Takes the first item. It gives `undefined` if there is none. */
  shift() {
    const items = this.#items;
    if (this.#start === items.length) return undefined;
    const item = items[this.#start];
    items[this.#start++] = undefined;
    if (this.#start === items.length || (this.#start >= MOST_TAKEN && 2 * this.#start >= items.length)) {
      this.#items = items.slice(this.#start);
      this.#start = 0;
    }
    return item;
  }

  /** Takes all the items, as an array. */
  drain() {
    const items = this.#items.slice(this.#start);
    this.#items = [];
    this.#start = 0;
    return items;
  }

  [Symbol.iterator]() {
    return this.#items.slice(this.#start).values();
  }
}

module.exports = { Queue };
