// Filters, groups and reshapes a shop's orders with JSONata expressions.
import jsonata from "jsonata";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { order } from "../support/records.mjs";

const ROUNDS = 48;

const REPORTS = [
  `$sum(orders[status = "paid"].items.(price * quantity))`,
  `orders.items{ category: { "units": $sum(quantity), "dearest": $max(price) } }`,
  `orders[$count(items) > 3]^(>placed).{
    "who": customer.name & " <" & customer.email & ">",
    "day": $substring(placed, 0, 10)
  }`,
  `$sort($distinct(orders.customer.address.country))`,
  `($total := function($order) { $reduce($order.items, function($sum, $item) { $sum + $item.price }, 0) };
    $map(orders[note], function($order) { $total($order) > 30000 ? $uppercase($order.status) : "small" }))`,
];

const shop = { orders: times(150, order) };
for (let round = 0; round < ROUNDS; round++) {
  for (const report of REPORTS) fold(await jsonata(report).evaluate(shop));
}
check("b7091bfcc42ca4c9");
