// Keeps shopping carts in MobX stores, and reacts to their totals as items come, change and go.
import "../support/production.mjs";
import { autorun, makeAutoObservable, reaction, toJS } from "mobx";
import { check, fold } from "../support/checksum.mjs";
import { integer, pick, times } from "../support/random.mjs";
import { item } from "../support/records.mjs";

const CARTS = 110;

class Cart {
  items = [];
  discounts = new Map();

  constructor() {
    makeAutoObservable(this);
  }

  get total() {
    let total = 0;
    for (const { category, price, quantity } of this.items) {
      total += (price - (this.discounts.get(category) ?? 0)) * quantity;
    }
    return total;
  }

  get categories() {
    return new Set(this.items.map(({ category }) => category)).size;
  }

  add(line) {
    this.items.push(line);
    if (this.items.length > 20) this.items.shift();
  }

  setQuantity(line, quantity) {
    line.quantity = quantity;
  }

  discount(category, cents) {
    this.discounts.set(category, cents);
  }
}

const stock = times(200, item);
for (let index = 0; index < CARTS; index++) {
  const cart = new Cart();
  const seen = [];
  const stopTotals = autorun(() => seen.push(cart.total));
  const stopCategories = reaction(
    () => cart.categories,
    (count) => seen.push(count),
  );
  for (let step = 0; step < 50; step++) {
    cart.add(pick(stock));
    cart.setQuantity(pick(cart.items), integer(1, 9));
    if (step % 5 === 0) cart.discount(pick(cart.items).category, integer(1, 99));
  }
  stopTotals();
  stopCategories();
  fold([seen, toJS(cart.items)]);
}
check("c8c61964b22eb389");
