import test from 'ava'
import { html, Library, makeTemplateFragmentKey } from 'nuages'
import { eachFailure, engineOf, output } from '../libraries/_render.mjs'

const LOAD = '{% load cache humanize i18n l10n tz %}'
const library = new Library()
  .simpleTag('echo', (value) => value)
  .simpleTag('bold', (value) => html`<b>${value}</b>`)
  .filter('same', (value) => value)
  .filter('hour', (date) => date.hour ?? date, { expectsLocaltime: true })
const OPTIONS = { jsValues: true, builtins: [library], timeZone: 'Asia/Tokyo', now: () => new Date('2025-07-05T12:00:00Z') }
const compile = (source, options) => engineOf({ row: '{{ x }}' }, { ...OPTIONS, ...options }).fromString(LOAD + source)
const render = (source, data, options) => output(compile(source, options), data)

for (const [source, ...expected] of [
  ['{{ x }}', '', 'true', 'false'],
  ['{{ x|same }}{{ x|safe }}{{ x|escape }}', '', 'truetruetrue', 'falsefalsefalse'],
  ['{{ x|upper }}{% with y=x|title %}{{ y }}{% endwith %}', '', 'TRUETrue', 'FALSEFalse'],
  ['{{ x|stringformat:"s" }}{{ x|stringformat:"6s" }}', '      ', 'true  true', 'false false'],
  ['{{ x|unlocalize }}{{ x|localize }}{% localize off %}{{ x }}{% endlocalize %}', '', 'truetruetrue', 'falsefalsefalse'],
  ['{{ x|intcomma }}{{ x|ordinal }}', '', '11st', '00th'],
  ['{{ list|join:"," }} {{ list }} {{ list|pprint }}', ',1 [null, 1] [null, 1]', 'true,1 [true, 1] [true, 1]', 'false,1 [false, 1] [false, 1]'],
  ['{% echo x %}{% bold x %}', '<b></b>', 'true<b>true</b>', 'false<b>false</b>'],
  ['{% blocktranslate %}[{{ x }}]{% endblocktranslate %}', '[]', '[true]', '[false]'],
  ['{% cycle x 1 %}{% firstof x %}{% include "row" %}', '', 'truetruetrue', 'falsefalse'],
  ['{% querystring empty a=x %}', '?', '?a=true', '?a=false'],
  ['{{ x|default_if_none:"-" }} {{ x|yesno }} {{ 4|divisibleby:2 }}', '- maybe true', 'true yes true', 'false no true'],
]) {
  test(`null, true and false in ${source}`, async (t) => {
    for (const [at, x] of [null, true, false].entries()) t.is(await render(source, { x, list: [x, 1], empty: {} }), expected[at])
  })
}

test("another engine keeps Python's words, even inside such a render", async (t) => {
  const inner = compile('{{ x }}{{ list|join:"" }}', { jsValues: false })
  const data = { x: true, list: [null], inner: () => inner.render(data) }
  t.is(await render('{{ list|join:"" }}{{ inner }}{{ list|join:"" }}{{ x }}', data), 'TrueNonetrue')
  t.is(String(html`${null}`), 'None')
})

test('a cached fragment keeps its key', async (t) => {
  const keys = []
  const cache = { get: (key) => void keys.push(key), set() {} }
  compile('{% cache 5 name a b %}{% endcache %}', { cache }).render({ a: null, b: [true] })
  t.deepEqual(keys, [makeTemplateFragmentKey('name', [null, [true]])])
})

test('date filters read ISO strings and milliseconds as they do a Date', async (t) => {
  const source =
    '{{ a|date:"c" }} {{ a|time }} {{ a|timesince }} {{ a|timesince:b }} {{ b|timeuntil:a }} {{ a|naturalday }} {{ a|naturaltime }} ' +
    '{{ a|utc }} {{ a|localtime }} {{ a|timezone:"Europe/Oslo" }} {% with y=a|date:"Y" %}{{ y }}{% endwith %} {{ a|hour }}'
  const [a, b] = [new Date('2025-07-04T23:30:00.250Z'), new Date('2025-08-01T00:00:00Z')]
  const expected = await render(source, { a, b })
  t.regex(expected, /^2025-07-05T08:30:00.250000\+09:00 .* 2025 8$/)
  for (const written of [(date) => date.toISOString(), Number, (date) => date.toISOString().replace('T', ' ').replace('Z', '+00')]) {
    t.is(await render(source, { a: written(a), b: written(b) }, { strict: true }), expected)
  }
  t.is(await render('{{ 0|date:"c" }} {{ 0|timesince }} {{ a }} {{ a|localize }}', { a: '2025-07-04' }), '1970-01-01T09:00:00+09:00 55\xa0years, 6\xa0months 2025-07-04 2025-07-04')
})

test('a string with no offset is in no zone, and other text is no date', async (t) => {
  const list = ['2025-07-04', '2025-07-04T23:30', '2025-07-04T23:30:00-03:00', '23:30', '2025-02-30', '20250704', 'July 4', true, NaN, 1e300, null]
  const expected = '2025-07-04|2025-07-04T23:30:00|2025-07-05T11:30:00+09:00|23:30:00||||||||'
  t.is(await render('{% for x in list %}{{ x|date:"c" }}|{% endfor %}', { list }, { timeZone: 'Asia/Tokyo' }), expected)
})

test('without the option a string is no date, and strict names the option', async (t) => {
  t.is(await render('{{ a|date }}{{ 5|date }}', { a: '2025-07-04' }, { jsValues: false }), '')
  await eachFailure(compile('{{ a|date }}', { jsValues: false, strict: true }), { a: '2025-07-04' }, (error) => t.regex(error.message, /jsValues/))
  t.throws(() => compile('', { jsValues: 'yes' }), { message: /jsValues/ })
})

test('true, false and null are literals, which the data cannot hide', async (t) => {
  const source =
    '{% if yes == true and no == false and none is null and yes is True and yes != null and not false %}ok{% endif %} ' +
    '{{ true }} [{{ null }}] {{ gone|default:false }} {{ none|default_if_none:true }} {% with a=null %}{{ a|yesno }}{% endwith %} ' +
    '{% echo false %} {% include "row" with x=true %} {{ 1000|intcomma:false }} {{ null|length }} {{ dict.true }}'
  const data = { yes: true, no: false, none: null, true: 0, null: 1, dict: { true: 'key' } }
  t.is(await render(source, data, { strict: true }), 'ok true [] false true maybe false true 1,000 0 key')
  t.is(await render('{{ true }}{{ false }}', data, { jsValues: false }), '0')
})
