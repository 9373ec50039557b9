loadPackage("handlebars/dist/handlebars.js");

Handlebars.registerHelper("fixed", (number, options) => number.toFixed(options.hash.digits));
Handlebars.registerPartial("address", "{{street}}, {{zip}}");
const source = (digits) => `
{{#each people as |person index|}}
  <h2 class="{{#if active}}on{{else}}off{{/if}}">{{index}} {{person.name}} {{fixed score digits=${digits}}}</h2>
  {{> address address}} {{#each tags}}{{#unless @first}}, {{/unless}}{{{this}}}{{else}}none{{/each}} {{../title}}
{{/each}}`;
const people = records(100);
const pages = Array.from({ length: 80 }, (_, index) => Handlebars.compile(source(index % 5))({ people, title: word() }));
report("pages", pages.join(""));
