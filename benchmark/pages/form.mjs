// A long form with no loop: 40 includes, each with a field whose optional parts are mostly absent.
import { escape } from '../helpers.mjs'

const NAMES = Array.from({ length: 40 }, (_, at) => `field${at}`)
const forEachField = (write) => NAMES.map(write).join('\n')

const field = (it) => `<div class="field${it.error ? ' invalid' : ''}"><label for="id_${escape(it.name)}">${escape(it.label)}${it.required ? '<b>*</b>' : ''}</label>
<input id="id_${escape(it.name)}" name="${escape(it.name)}" type="${escape(it.type || 'text')}" value="${it.value ? escape(it.value) : ''}"${it.placeholder ? ` placeholder="${escape(it.placeholder)}"` : ''}${it.disabled ? ' disabled' : ''}>
${it.help ? `<small>${escape(it.help)}</small>` : ''}${it.error ? `<p class="error">${escape(it.error)}</p>` : ''}</div>\n`

const embeddedField = `<div class="field<% if (field.error) { %> invalid<% } %>"><label for="id_<%= field.name %>"><%= field.label %><% if (field.required) { %><b>*</b><% } %></label>
<input id="id_<%= field.name %>" name="<%= field.name %>" type="<%= field.type || 'text' %>" value="<%= field.value || '' %>"<% if (field.placeholder) { %> placeholder="<%= field.placeholder %>"<% } %><% if (field.disabled) { %> disabled<% } %>>
<% if (field.help) { %><small><%= field.help %></small><% } %><% if (field.error) { %><p class="error"><%= field.error %></p><% } %></div>`

export const form = {
  id: 'form',
  title: 'a form of 40 includes, no loop',
  page: 'form',
  // With no loop, V8 needs many renders before it optimises the page, in every engine that copies the field.
  warmUp: 1000,
  make({ below, words }) {
    const fieldNamed = (name) => ({
      name,
      label: words(2, 30),
      ...(below(4) === 0 && { type: 'email' }),
      ...(below(3) === 0 && { value: words(2, 30) }),
      ...(below(4) === 0 && { required: true }),
      ...(below(8) === 0 && { placeholder: words(2, 30) }),
      ...(below(20) === 0 && { disabled: true }),
      ...(below(6) === 0 && { help: words(6, 30) }),
      ...(below(12) === 0 && { error: words(4, 30) }),
    })
    return { title: words(2, 30), form: Object.fromEntries(NAMES.map((name) => [name, fieldNamed(name)])) }
  },
  django: {
    form: `<h1>{{ title }}</h1><form method="post">\n${forEachField((name) => `{% include "field" with field=form.${name} %}`)}\n</form>`,
    field: `<div class="field{% if field.error %} invalid{% endif %}"><label for="id_{{ field.name }}">{{ field.label }}{% if field.required %}<b>*</b>{% endif %}</label>
<input id="id_{{ field.name }}" name="{{ field.name }}" type="{{ field.type|default:'text' }}" value="{{ field.value }}"{% if field.placeholder %} placeholder="{{ field.placeholder }}"{% endif %}{% if field.disabled %} disabled{% endif %}>
{% if field.help %}<small>{{ field.help }}</small>{% endif %}{% if field.error %}<p class="error">{{ field.error }}</p>{% endif %}</div>`,
  },
  embedded: {
    form: `<h1><%= it.title %></h1><form method="post">\n${forEachField((name) => `<% var field = it.form.${name} %>${embeddedField}`)}\n</form>`,
  },
  pug: {
    form: `h1= self.title\nform(method="post")\n${forEachField((name) => `  - var field = self.form.${name}\n  include field`)}`,
    field: `| <div class="field!{field.error ? ' invalid' : ''}"><label for="id_#{field.name}">#{field.label}
if field.required
  b *
| </label><input id="id_#{field.name}" name="#{field.name}" type="#{field.type || 'text'}" value="#{field.value}"
if field.placeholder
  |  placeholder="#{field.placeholder}"
if field.disabled
  |  disabled
| >
if field.help
  small= field.help
if field.error
  p.error= field.error
| </div>`,
  },
  byHand(data) {
    let out = `<h1>${escape(data.title)}</h1><form method="post">\n`
    for (const name of NAMES) out += field(data.form[name])
    return `${out}</form>`
  },
}
