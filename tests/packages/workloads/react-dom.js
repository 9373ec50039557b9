loadPackage("react/umd/react.production.min.js");
loadPackage("react-dom/umd/react-dom-server-legacy.browser.production.min.js");

const h = React.createElement;
const Theme = React.createContext("light");

function Row({ person }) {
  const [open] = React.useState(person.active);
  const tags = React.useMemo(() => person.tags.map((tag, key) => h("li", { key }, tag)), [person]);
  const style = { width: person.score, fontWeight: open ? 700 : undefined };
  const cells = [person.name, person.address.street, h("ul", null, tags), h("input", { readOnly: true, value: person.id })];
  return h("tr", { className: React.useContext(Theme), style }, ...cells.map((cell) => h("td", null, cell)));
}

class Table extends React.Component {
  render() {
    return h("table", null, h("tbody", null, this.props.people.map((person) => h(Row, { key: person.id, person }))));
  }
}

for (const theme of ["dark", "light", "sepia", "plain"]) {
  report(theme, ReactDOMServer.renderToString(h(Theme.Provider, { value: theme }, h(Table, { people: records(2000) }))));
}
