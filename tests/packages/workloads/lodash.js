loadPackage("lodash/lodash.js");

const people = records(6000);
report("grouped", _.mapValues(_.groupBy(people, "team"), (team) => _.round(_.meanBy(team, "score"), 3)));
report("ordered", _.map(_.orderBy(people, ["team", "score"], ["asc", "desc"]), "id"));
report("chained", _(people).filter("active").flatMap("tags").countBy().toPairs().sortBy(1).value());
report("cloned", _.isEqual(_.cloneDeep(people), people));
report("merged", _.merge({}, ...people.map((person) => ({ [person.team]: { [person.address.zip[0]]: person } }))));
report("cased", people.map((person) => _.kebabCase(person.name) + _.escape(_.get(person, "address.street"))));
report("unique", _.uniqBy(people, "name").map((person) => _.pick(person, "id", "address.zip")));
report("template", _.template("<% _.each(people, (p) => { %><li><%- p.address.street %></li><% }) %>")({ people }));
