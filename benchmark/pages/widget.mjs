import { escape } from '../helpers.mjs'

function option({ value, label, attrs }) {
  let out = `<option value="${value}"`
  for (const key in attrs) {
    const given = attrs[key]
    if (given !== false) out += given === true ? ` ${escape(key)}` : ` ${escape(key)}="${escape(given)}"`
  }
  return `${out}>${escape(label)}</option>`
}

const parts = { option }

export const widget = {
  id: 'widget',
  title: 'select, an include per option',
  page: 'widget',
  make({ below, words, times }, rows = 1000) {
    const chosen = below(rows)
    const attrs = (at) => ({ ...(at % 4 === 0 && { disabled: at % 3 === 0 }), ...(at === chosen && { selected: true }), ...(at % 2 === 0 && { title: words(2, 30) }) })
    return { name: 'choice', options: times(rows, (at) => ({ template: 'option', value: at + below(9) * rows, label: words(3, 30), attrs: attrs(at) })) }
  },
  django: {
    widget: `<select name="{{ name }}">{% for option in options %}
{% include option.template with widget=option %}{% endfor %}
</select>`,
    option: `<option value="{{ widget.value|stringformat:'s' }}"{% include "attrs" %}>{{ widget.label }}</option>`,
    attrs: `{% for key, value in widget.attrs.items %}{% if value is not False %} {{ key }}{% if value is not True %}="{{ value|stringformat:'s' }}"{% endif %}{% endif %}{% endfor %}`,
  },
  embedded: {
    widget: `<select name="<%= it.name %>"><% for (var i = 0, options = it.options; i < options.length; i++) { var option = options[i] %>
<%- h.parts[option.template](option) %><% } %>
</select>`,
    option: `<option value="<%= it.value %>"<%- h.parts.attrs(it) %>><%= it.label %></option>`,
    attrs: `<% var attrs = it.attrs; for (var key in attrs) { var value = attrs[key]; if (value !== false) { %> <%= key %><% if (value !== true) { %>="<%= value %>"<% } } } %>`,
  },
  pug: {
    widget: `mixin attrs(widget)
  - var attrs = widget.attrs
  - for (var key in attrs)
    - var value = attrs[key]
    if value !== false
      |  #{key}
      if value !== true
        | ="#{value}"
mixin option(widget)
  | <option value="#{widget.value}"
  +attrs(widget)
  | >#{widget.label}</option>
select(name=self.name)
  each option in self.options
    +#{option.template}(option)`,
  },
  handlebars: {
    widget: `<select name="{{name}}">{{#each options}}
{{> (lookup . 'template')}}{{/each}}
</select>`,
    option: `<option value="{{value}}"{{> attrs}}>{{label}}</option>`,
    attrs: `{{#each attrs}}{{#if (isNot this false)}} {{@key}}{{#if (isNot this true)}}="{{this}}"{{/if}}{{/if}}{{/each}}`,
  },
  byHand({ name, options }) {
    let out = `<select name="${escape(name)}">`
    for (const each of options) out += `\n${parts[each.template](each)}`
    return `${out}\n</select>`
  },
}
