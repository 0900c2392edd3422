import test from 'ava'
import { Jinja2, TemplateSyntaxError } from 'nuages'
import { folderWith } from '../loaders/_files.mjs'
import { render } from './_render.mjs'

const CATALOG = `
msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\\nPlural-Forms: nplurals=2; plural=(n > 1);\\n"

msgid "Hello <b>%(name)s</b>"
msgstr "Bonjour <b>%(name)s</b>"

msgctxt "month"
msgid "May"
msgstr "mai"

msgid "%(num)s cloud"
msgid_plural "%(num)s clouds"
msgstr[0] "%(num)s nuage"
msgstr[1] "%(num)s nuages"
`

test("messages come from the catalogs of the render's language", (t) => {
  const at = folderWith(t, { 'fr/LC_MESSAGES/django.po': CATALOG })
  const template = new Jinja2({ localeDirs: [at()] }).fromString(
    "{% trans %}Hello <b>{{ name }}</b>{% endtrans %} {{ pgettext('month', 'May') }} " +
      "{{ ngettext('%(num)s cloud', '%(num)s clouds', 0) }}",
  )
  t.is(template.render({ name: '&' }, { language: 'fr' }), 'Bonjour <b>&amp;</b> mai 0 nuage')
  t.is(template.render({ name: '&' }), 'Hello <b>&amp;</b> May 0 clouds')
})

test('a constant message follows the language and the meaning of its function in every render', (t) => {
  const at = folderWith(t, { 'fr/LC_MESSAGES/django.po': CATALOG })
  const template = new Jinja2({ localeDirs: [at()] }).fromString(
    "{{ pgettext('month', 'May') }} {% trans 'month' %}May{% endtrans %} {{ _('<May>') }} {{ _('5%%') }} {% trans %}5%{% endtrans %}",
  )
  for (let pass = 0; pass < 3; pass++) {
    t.is(template.render({}, { language: 'fr' }), 'mai mai <May> 5% 5%')
    t.is(template.render({}), 'May May <May> 5% 5%')
    t.is(template.render({ pgettext: () => '&' }, { language: 'fr' }), '&amp; mai <May> 5% 5%')
  }
})

test('placeholders may be filled afterwards, and a message from the data is escaped', (t) => {
  t.is(render("{{ _('<%(a)s>') % {'a': '&'} }} {{ _('%s!')|format(1) }} {{ _('5% off') }}"), '<&amp;> 1! 5% off')
  t.is(render('{{ _(text) }}', { text: '<i>' }), '&lt;i&gt;')
})

test('extractMessages finds calls and trans blocks, with their notes and lines', (t) => {
  const source = [
    "{# Translators: a greeting #}{{ _('Hi')|own_filter }} {{ _(variable) }} {# {{ _('no') }} #}",
    '{# Translators: too far above #}',
    '',
    "{% macro m(label=npgettext('cart', 'item', 'items', n)) %}{% endmacro %}",
    '{#- Translators: two\n    lines -#}',
    '{% trans trimmed n=1 %}\n  {{ n }}%\n  off\n{% pluralize %}"{{ n }}"{% endtrans %}{{ gettext("last") }}',
  ].join('\n')
  t.deepEqual(new Jinja2().extractMessages(source, 'page'), [
    { id: 'Hi', comments: ['Translators: a greeting'], line: 1 },
    { id: 'item', plural: 'items', context: 'cart', comments: [], line: 4 },
    { id: '%(n)s%% off', plural: '"%(n)s"', comments: ['Translators: two', 'lines'], line: 7 },
    { id: 'last', comments: [], line: 10 },
  ])
  const error = t.throws(() => new Jinja2().extractMessages('\n{% if %}', 'page'), { instanceOf: TemplateSyntaxError })
  t.like(error, { templateName: 'page', line: 2 })
})
