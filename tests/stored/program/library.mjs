export class Counter {
  #total;
  constructor(start = 0.5) { this.#total = start; }
  add(amount) { try { this.#total += amount; } finally { amount = 0n; } }
  get total() { return this.#total; }
}
export const tag = (strings) => strings.raw.join("|") + [1, , "高"].length;
