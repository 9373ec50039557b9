// Compiles Svelte components for the browser and for the server.
import { compile } from "svelte/compiler";
import { check, fold } from "../support/checksum.mjs";
import { integer, times } from "../support/random.mjs";
import { sentence, title, word } from "../support/text.mjs";

const COMPONENTS = 59;

function component() {
  const fields = times(integer(2, 5), (index) => `${word()}${index}`);
  const input = (field) => `<label class:empty={!${field}}>${title(2)} <input bind:value={${field}} /></label>`;
  return `<script>
    import Card from "./Card.svelte";
    let { items = [], onsave, children } = $props();
    ${fields.map((field) => `let ${field} = $state("${word()}");`).join("\n")}
    const visible = $derived(items.filter((item) => item.name.includes(${fields[0]})));
    $effect(() => { document.title = \`\${visible.length} results\`; });
    async function save(event) {
      event.preventDefault();
      await onsave({ ${fields.join(", ")} });
    }
  </script>
  <form onsubmit={save}>
    <h2>${title(3)}</h2>
    ${fields.map(input).join("\n")}
    <button disabled={visible.length === 0}>Save</button>
  </form>
  {#each visible as { id, name, stock }, index (id)}
    <Card {name} odd={index % 2 === 1}>
      {#if stock > 0}<p>{stock} left</p>{:else}<p class="empty">${sentence()}</p>{/if}
    </Card>
  {:else}
    {@render children?.()}
  {/each}
  <style>
    form > label { display: block; margin: ${integer(1, 20)}px; }
    .empty, button:disabled { opacity: 0.5; }
  </style>`;
}

for (const [index, source] of times(COMPONENTS, component).entries()) {
  for (const generate of ["client", "server"]) {
    const { js, css } = compile(source, { generate, filename: `Component${index}.svelte` });
    fold(js.code);
    fold(css.code);
  }
}
check("96c81bab9a79bc5b");
