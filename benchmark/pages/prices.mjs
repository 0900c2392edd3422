import { Library } from 'nuages'
import { escape, money } from '../helpers.mjs'

export const prices = {
  id: 'filter',
  title: 'a JS filter on 1,000 rows',
  page: 'prices',
  make: ({ below, words, times }) => ({ rows: times(1000, () => ({ name: words(2, 30), cents: below(100000) })) }),
  options: { builtins: [new Library().filter('money', money)] },
  helpers: { money },
  django: {
    prices: `<ul>{% for row in rows %}
<li>{{ row.name }}: {{ row.cents|money }}</li>{% endfor %}
</ul>`,
  },
  embedded: {
    prices: `<ul><% for (var i = 0, rows = it.rows; i < rows.length; i++) { %>
<li><%= rows[i].name %>: <%= h.money(rows[i].cents) %></li><% } %>
</ul>`,
  },
  pug: {
    prices: `ul
  each row in self.rows
    li #{row.name}: #{h.money(row.cents)}`,
  },
  handlebars: {
    prices: `<ul>{{#each rows}}
<li>{{name}}: {{money cents}}</li>{{/each}}
</ul>`,
  },
  byHand({ rows }) {
    let out = '<ul>'
    for (const row of rows) out += `\n<li>${escape(row.name)}: ${money(row.cents)}</li>`
    return `${out}\n</ul>`
  },
}
