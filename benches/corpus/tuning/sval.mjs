// Runs a user's script over a shop's orders in Sval, an interpreter of JavaScript.
import Sval from "sval";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { order } from "../support/records.mjs";

const ROUNDS = 78;

const SCRIPT = `
  class Ledger {
    constructor() {
      this.totals = new Map();
    }
    add(key, amount) {
      this.totals.set(key, (this.totals.get(key) ?? 0) + amount);
    }
    top(count) {
      return [...this.totals].sort((a, b) => b[1] - a[1]).slice(0, count);
    }
  }

  function shipping({ address: { country } }, units) {
    switch (country) {
      case "US": return 500;
      case "DE": case "FR": return 700 + 50 * units;
      default: return 1200 + 100 * units;
    }
  }

  const ledger = new Ledger();
  for (const { status, customer, items } of orders) {
    if (status === "returned") continue;
    let units = 0;
    for (let index = 0; index < items.length; index++) {
      const { category, price, quantity } = items[index];
      units += quantity;
      ledger.add(category, quantity >= 3 ? Math.round(price * quantity * 0.9) : price * quantity);
    }
    ledger.add("shipping to " + customer.address.country, shipping(customer, units));
  }
  exports.report = ledger.top(12).map(([key, cents]) => key + ": " + (cents / 100).toFixed(2));
`;

const orders = times(300, order);
for (let round = 0; round < ROUNDS; round++) {
  const interpreter = new Sval({ ecmaVer: "latest", sandBox: true });
  interpreter.import({ orders });
  interpreter.run(SCRIPT);
  fold(interpreter.exports.report);
}
check("5a5aabc4db3f53cb");
