// Renders invoices from Eta templates, with a layout and partials.
import { Eta } from "eta";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { order } from "../support/records.mjs";

const ROUNDS = 200;

const eta = new Eta();
eta.loadTemplate("@layout", `<!doctype html><title><%= it.title %></title><body><%~ it.body %></body>`);
eta.loadTemplate("@address", `<address><%= it.street %><br><%= it.city %>, <%= it.country %></address>`);
eta.loadTemplate(
  "@invoice",
  `<% layout("@layout", { title: "Invoice " + String(it.id).padStart(6, "0") }) %>
  <% const money = (cents) => "$" + (cents / 100).toFixed(2) %>
  <h1><%= it.customer.name %> <%= "<" + it.customer.email + ">" %></h1>
  <%~ include("@address", it.customer.address) %>
  <table class="<%= it.status %>">
    <% for (const { name, price, quantity } of it.items) { %>
      <tr><td><%= name %></td><td><%= quantity %></td><td><%= money(price * quantity) %></td></tr>
    <% } %>
  </table>
  <p>Total: <%= money(it.items.reduce((sum, item) => sum + item.price * item.quantity, 0)) %></p>
  <% if (it.note) { %><aside><%= it.note %></aside><% } %>`,
);

const orders = times(500, order);
for (let round = 0; round < ROUNDS; round++) {
  fold(orders.map((data) => eta.render("@invoice", data)).join("\n"));
}
check("e11578a22430575e");
