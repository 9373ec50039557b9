// Streams a CSV file through csv-parse, a generator that filters and reshapes its rows, and csv-stringify.
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { parse } from "csv-parse";
import { stringify } from "csv-stringify";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { product } from "../support/records.mjs";

const ROUNDS = 15;
const CHUNK = 16384;

function row(id) {
  const { name, description, category, price, stock, tags } = product(id);
  return `${id},${name},"${description}",${category},${price},${stock},"${tags.join(",")}"\n`;
}

function* chunks(bytes) {
  for (let start = 0; start < bytes.length; start += CHUNK) yield bytes.subarray(start, start + CHUNK);
}

async function* valueStock(products) {
  for await (const { id, name, price, stock, tags } of products) {
    if (stock > 0) yield { id, name, tags, value: ((price * stock) / 100).toFixed(2) };
  }
}

const file = Buffer.from(`id,name,description,category,price,stock,tags\n${times(1500, row).join("")}`);
for (let round = 0; round < ROUNDS; round++) {
  const parser = parse({ columns: true, cast: true });
  fold(await pipeline(Readable.from(chunks(file)), parser, valueStock, stringify({ header: true }), text));
}
check("3fe0d349ca394fec");
