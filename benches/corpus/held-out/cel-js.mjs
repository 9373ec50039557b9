// Applies a shop's rules to its orders with cel-js, an interpreter of the Common Expression Language.
import { parse } from "@marcbachmann/cel-js";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { order } from "../support/records.mjs";

const ROUNDS = 69;

const RULES = [
  `status in ["paid", "shipped"] && items.exists(item, item.price * item.quantity > 50000.0)`,
  `items.all(item, item.quantity <= 4.0) ? "parcel" : "freight"`,
  `items.filter(item, item.category == "books" || item.category == "music").map(item, item.name)`,
  `customer.email.endsWith("@example.com") && customer.address.street.matches("^[0-9]{1,2} ")`,
  `{"DE": 19.0, "FR": 20.0, "GB": 20.0}[customer.address.country in ["DE", "FR"] ? customer.address.country : "GB"]`,
  `size(items) > 2 && timestamp(placed) + duration("720h") > timestamp("2024-01-01T00:00:00Z")`,
  `customer.name + " of " + customer.address.city + ": " + string(size(items)) + " items"`,
];

const orders = times(500, order);
for (let round = 0; round < ROUNDS; round++) {
  for (const rule of RULES) {
    const evaluate = parse(rule);
    fold(orders.map((each) => evaluate(each)));
  }
}
check("e8a265e4f3ee8bac");
