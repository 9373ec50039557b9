// Renders the pages of a catalogue from Liquid templates, with a layout, a partial and filters.
import { Liquid } from "liquidjs";
import { check, fold } from "../support/checksum.mjs";
import { pick, times } from "../support/random.mjs";
import { CATEGORIES, product } from "../support/records.mjs";

const PAGES = 870;

const templates = {
  layout: `<title>{{ category | capitalize }}</title><main>{% block content %}{% endblock %}</main>`,
  card: `<article class="{% if product.stock == 0 %}sold-out{% else %}available{% endif %}">
    <h2>{{ product.name | escape }}</h2>
    <p>{{ product.description | truncatewords: 8 }}</p>
    <b>{{ product.price | divided_by: 100 | round: 2 | prepend: "$" }}</b>
    {% for tag in product.tags %}
      <a href="/tags/{{ tag | url_encode }}">{{ tag | upcase }}</a>{% unless forloop.last %},{% endunless %}
    {% endfor %}
  </article>`,
  page: `{% layout "layout" %}{% block content %}
    {% assign chosen = products | where: "category", category | sort: "price" %}
    <h1>{{ chosen.size }} products</h1>
    {% for product in chosen limit: 20 %}{% render "card", product: product %}{% endfor %}
  {% endblock %}`,
};

const liquid = new Liquid({ templates, cache: true });
const products = times(150, product);
for (let page = 0; page < PAGES; page++) {
  fold(await liquid.renderFile("page", { products, category: pick(CATEGORIES) }));
}
check("aac1e891314160b9");
