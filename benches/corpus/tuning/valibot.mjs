// Validates and normalises orders with a Valibot schema, and gathers the messages for those that are wrong.
import * as v from "valibot";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { CATEGORIES, COUNTRIES, STATUSES, submittedOrder } from "../support/records.mjs";

const ROUNDS = 190;

const Name = v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(80));
const Count = v.pipe(v.number(), v.integer(), v.minValue(0));
const Item = v.object({ name: Name, category: v.picklist(CATEGORIES), price: Count, quantity: Count });
const Customer = v.object({
  id: Count,
  name: Name,
  email: v.pipe(v.string(), v.email(), v.toLowerCase()),
  address: v.strictObject({ street: Name, city: Name, country: v.picklist(COUNTRIES) }),
});
const Order = v.pipe(
  v.object({
    id: v.union([v.pipe(v.string(), v.uuid()), Count]),
    placed: v.pipe(v.string(), v.isoTimestamp()),
    status: v.picklist(STATUSES),
    customer: Customer,
    items: v.pipe(v.array(Item), v.minLength(1)),
    note: v.optional(v.string(), ""),
  }),
  v.transform((order) => ({ ...order, units: order.items.reduce((sum, { quantity }) => sum + quantity, 0) })),
);

const orders = times(500, submittedOrder);
for (let round = 0; round < ROUNDS; round++) {
  const results = orders.map((order) => v.safeParse(Order, order));
  fold(results.map(({ success, output, issues }) => (success ? output.units : v.flatten(issues))));
}
check("9a6a930fa7f17e58");
