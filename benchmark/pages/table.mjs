export const table = {
  id: 'table',
  title: '100 × 100 numbers',
  page: 'table',
  make: ({ below, times }) => ({ rows: times(100, () => times(100, () => below(100000))) }),
  django: {
    table: `<table>{% for row in rows %}
<tr>{% for cell in row %}<td>{{ cell }}</td>{% endfor %}</tr>{% endfor %}
</table>`,
  },
  embedded: {
    table: `<table><% for (var i = 0, rows = it.rows; i < rows.length; i++) { var row = rows[i] %>
<tr><% for (var j = 0; j < row.length; j++) { %><td><%= row[j] %></td><% } %></tr><% } %>
</table>`,
  },
  pug: {
    table: `table
  each row in self.rows
    tr
      each cell in row
        td= cell`,
  },
  handlebars: {
    table: `<table>{{#each rows}}
<tr>{{#each this}}<td>{{this}}</td>{{/each}}</tr>{{/each}}
</table>`,
  },
  byHand({ rows }) {
    let out = '<table>'
    for (const row of rows) {
      out += '\n<tr>'
      for (const cell of row) out += `<td>${cell}</td>`
      out += '</tr>'
    }
    return `${out}\n</table>`
  },
}
