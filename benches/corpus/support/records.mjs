// Generated records of a shop. Prices are in cents.
import { chance, integer, pick, times } from "./random.mjs";
import { sentence, title, word } from "./text.mjs";

export const CATEGORIES = ["books", "garden", "kitchen", "music", "sport", "tools", "toys"];
export const COUNTRIES = ["BR", "DE", "FR", "GB", "IN", "JP", "US"];
export const STATUSES = ["pending", "paid", "shipped", "returned"];

/** A moment from 2020 to 2024, in ISO 8601's form. */
export function timestamp() {
  return new Date(integer(Date.UTC(2020, 0), Date.UTC(2025, 0) - 1)).toISOString();
}

export function product(id) {
  return {
    id,
    name: title(integer(2, 4)),
    description: sentence(),
    category: pick(CATEGORIES),
    price: integer(100, 20000),
    stock: chance(0.2) ? 0 : integer(1, 50),
    tags: times(integer(1, 4), word),
  };
}

export function customer(id) {
  return {
    id,
    name: `${title(1)} ${title(1)}`,
    email: `${word()}.${word()}@example.com`,
    address: { street: `${integer(1, 200)} ${title(2)}`, city: title(1), country: pick(COUNTRIES) },
  };
}

export function item() {
  return { name: title(2), category: pick(CATEGORIES), price: integer(100, 20000), quantity: integer(1, 5) };
}

export function order(id) {
  return {
    id,
    placed: timestamp(),
    status: pick(STATUSES),
    customer: customer(integer(1, 500)),
    items: times(integer(1, 6), item),
    ...(chance(0.3) && { note: sentence() }),
  };
}

const MISTAKES = [
  (draft) => (draft.status = "lost"),
  (draft) => (draft.customer.email = word()),
  (draft) => (draft.items[0].quantity = -1),
  (draft) => (draft.items[0].price = "free"),
  (draft) => delete draft.customer.address,
];

/** An order as a client might send it: one in five has a mistake. */
export function submittedOrder(id) {
  const draft = order(id);
  if (chance(0.2)) pick(MISTAKES)(draft);
  return draft;
}
