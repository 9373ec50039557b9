// Compiles a JSON Schema with Ajv and validates orders against it, as a service does each time that it starts.
import Ajv from "ajv";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { CATEGORIES, COUNTRIES, STATUSES, submittedOrder } from "../support/records.mjs";

const ROUNDS = 28;

function object(properties, optional = {}) {
  const required = Object.keys(properties);
  return { type: "object", properties: { ...properties, ...optional }, required, additionalProperties: false };
}

const name = { type: "string", minLength: 1, maxLength: 80 };
const count = { type: "integer", minimum: 0 };
const definitions = {
  address: object({ street: name, city: name, country: { enum: COUNTRIES } }),
  customer: object({
    id: count,
    name,
    email: { type: "string", pattern: "^[\\w.]+@[\\w.]+$" },
    address: { $ref: "#/definitions/address" },
  }),
  item: object({ name, category: { enum: CATEGORIES }, price: count, quantity: count }),
};
const properties = {
  id: { oneOf: [name, count] },
  placed: { type: "string", pattern: "^\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z$" },
  status: { enum: STATUSES },
  customer: { $ref: "#/definitions/customer" },
  items: { type: "array", items: { $ref: "#/definitions/item" }, minItems: 1, uniqueItems: true },
};
const schema = { definitions, ...object(properties, { note: { type: "string" } }) };

const orders = times(1000, submittedOrder);
for (let round = 0; round < ROUNDS; round++) {
  const ajv = new Ajv({ allErrors: true });
  const validate = ajv.compile(schema);
  fold(orders.map((order) => validate(order) || ajv.errorsText(validate.errors)));
}
check("2161786143c93c8a");
