import { PLAIN, WORLD } from '../data.mjs'
import { escape } from '../helpers.mjs'

const optionsFrom = (list) => ({ below, words, times }, rows = 1000) => {
  const chosen = below(rows)
  return { name: 'choice', options: times(rows, (at) => ({ value: at + below(9) * rows, label: words(3, 30, list), selected: at === chosen })) }
}

export const select = {
  id: 'select',
  title: 'select, 1,000 options',
  page: 'select',
  make: optionsFrom(PLAIN),
  django: {
    select: `<select name="{{ name }}">{% for option in options %}
<option value="{{ option.value }}"{% if option.selected %} selected{% endif %}>{{ option.label }}</option>{% endfor %}
</select>`,
  },
  embedded: {
    select: `<select name="<%= it.name %>"><% for (var i = 0, options = it.options; i < options.length; i++) { var option = options[i] %>
<option value="<%= option.value %>"<% if (option.selected) { %> selected<% } %>><%= option.label %></option><% } %>
</select>`,
  },
  pug: {
    select: `select(name=self.name)
  each option in self.options
    option(value=option.value selected=option.selected)= option.label`,
  },
  handlebars: {
    select: `<select name="{{name}}">{{#each options}}
<option value="{{value}}"{{#if selected}} selected{{/if}}>{{label}}</option>{{/each}}
</select>`,
  },
  byHand({ name, options }) {
    let out = `<select name="${escape(name)}">`
    for (const option of options) out += `\n<option value="${option.value}"${option.selected ? ' selected' : ''}>${escape(option.label)}</option>`
    return `${out}\n</select>`
  },
}

export const unicode = { ...select, id: 'unicode', title: 'select, accents and CJK', make: optionsFrom(WORLD) }
