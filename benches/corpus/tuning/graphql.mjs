// Parses, validates and executes GraphQL queries over a shop's orders, with resolvers that are asynchronous.
import "../support/production.mjs";
import { buildSchema, graphql } from "graphql";
import { check, fold } from "../support/checksum.mjs";
import { integer, pick, times } from "../support/random.mjs";
import { order, STATUSES } from "../support/records.mjs";

const REQUESTS = 1200;

const schema = buildSchema(`
  enum Status { ${STATUSES.join(" ")} }
  type Address { street: String!, city: String!, country: String! }
  type Customer { id: ID!, name: String!, email: String!, address: Address }
  type Item { name: String!, category: String!, price: Int!, quantity: Int! }
  type Order {
    id: ID!, placed: String!, status: Status!, note: String
    customer: Customer!, items: [Item!]!, total: Int!
  }
  type Query { order(id: Int!): Order, orders(status: Status, first: Int = 10): [Order!]! }
`);

const source = `
  query Dashboard($status: Status, $id: Int!, $detailed: Boolean!) {
    recent: orders(status: $status, first: 15) { ...Summary items @include(if: $detailed) { name price quantity } }
    order(id: $id) { ...Summary note customer { email address { street city country } } }
  }
  fragment Summary on Order { __typename id placed status total customer { id name } }
`;

const orders = times(200, order).map((record) => ({
  ...record,
  customer: async () => record.customer,
  total: () => record.items.reduce((sum, { price, quantity }) => sum + price * quantity, 0),
}));
const rootValue = {
  order: async ({ id }) => orders[id],
  orders: async ({ status, first }) => orders.filter((each) => each.status === status).slice(0, first),
};

for (let request = 0; request < REQUESTS; request++) {
  const variableValues = { status: pick(STATUSES), id: integer(0, orders.length - 1), detailed: request % 2 === 0 };
  fold(await graphql({ schema, source, rootValue, variableValues }));
}
check("73aa77fede00a749");
