// Renders the pages of a shop on the server with Preact, from components that use hooks and a context.
import { createContext, Fragment, h } from "preact";
import { useContext, useMemo, useState } from "preact/hooks";
import { render } from "preact-render-to-string";
import { check, fold } from "../support/checksum.mjs";
import { pick, times } from "../support/random.mjs";
import { CATEGORIES, product } from "../support/records.mjs";

const PAGES = 980;

const Currency = createContext("$");

function Price({ cents }) {
  return h("b", { class: "price" }, useContext(Currency), (cents / 100).toFixed(2));
}

function Button({ children, ...rest }) {
  return h("button", { type: "button", ...rest }, children);
}

function Card({ name, description, price, stock, tags }) {
  const [count, setCount] = useState(0);
  const links = tags.map((tag) => h("li", { key: tag }, h("a", { href: `/tags/${tag}` }, tag)));
  return h(
    "article",
    { class: "card", style: { opacity: stock ? 1 : 0.5, marginTop: 8 } },
    h("h2", null, name),
    h("p", null, description),
    h("ul", null, links),
    h(Price, { cents: price }),
    h(Button, { disabled: stock === 0, onClick: () => setCount(count + 1) }, `Add (${count})`),
  );
}

function Catalogue({ products, category }) {
  const chosen = useMemo(() => products.filter((each) => each.category === category), [products, category]);
  const cards = chosen.map((each) => h(Card, { key: each.id, ...each }));
  return h(Fragment, null, h("h1", null, category), h("main", null, cards));
}

const products = times(300, product);
for (let page = 0; page < PAGES; page++) {
  const catalogue = h(Catalogue, { products, category: pick(CATEGORIES) });
  fold(render(h(Currency.Provider, { value: pick(["$", "€", "£"]) }, catalogue)));
}
check("c392934bc8b3daf5");
