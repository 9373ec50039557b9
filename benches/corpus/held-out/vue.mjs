// Renders tables of orders on the server with Vue, from components that use templates, slots and computed values.
import "../support/production.mjs";
import { computed, createSSRApp, inject, ref } from "vue";
import { renderToString } from "vue/server-renderer";
import { check, fold } from "../support/checksum.mjs";
import { pick, times } from "../support/random.mjs";
import { order, STATUSES } from "../support/records.mjs";

const PAGES = 530;

const Badge = {
  props: { kind: String },
  template: `<span :class="['badge', kind, { muted: kind === 'returned' }]"><slot /></span>`,
};

const OrderRow = {
  components: { Badge },
  props: { order: Object },
  setup(props) {
    const total = computed(() => props.order.items.reduce((sum, { price, quantity }) => sum + price * quantity, 0));
    return { total, currency: inject("currency") };
  },
  template: `<tr :data-id="order.id">
    <td><a :href="'mailto:' + order.customer.email">{{ order.customer.name }}</a></td>
    <td><Badge :kind="order.status">{{ order.status }}</Badge></td>
    <td><p v-for="item in order.items" :key="item.name">{{ item.quantity }} of {{ item.name }}</p></td>
    <td :style="{ fontWeight: total > 50000 ? 'bold' : 'normal' }">{{ currency }}{{ (total / 100).toFixed(2) }}</td>
    <td v-if="order.note">{{ order.note }}</td>
  </tr>`,
};

const OrderTable = {
  components: { OrderRow },
  props: { orders: Array, status: String },
  setup(props) {
    const search = ref("");
    const shown = computed(() => props.orders.filter(({ status }) => status === props.status));
    return { search, shown };
  },
  template: `<input v-model="search"><table><OrderRow v-for="order in shown" :key="order.id" :order="order" /></table>`,
};

const orders = times(200, order);
for (let page = 0; page < PAGES; page++) {
  const app = createSSRApp(OrderTable, { orders, status: pick(STATUSES) });
  app.provide("currency", "$");
  fold(await renderToString(app));
}
check("3c399c27ddd80512");
