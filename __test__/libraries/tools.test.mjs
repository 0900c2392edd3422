/** Translations, URLs and static files, for tags, filters and the application. */
import test from 'ava'
import { Library, NoReverseMatch } from 'nuages'
import { catalogs } from '../i18n/_files.mjs'
import { awaitedOutput, engineOf, output } from './_render.mjs'

const GERMAN = `
msgid "Cart"
msgstr "Korb"

msgctxt "verb"
msgid "Cart"
msgstr "Karren"

msgid "%(name)s owes %(sum)s"
msgstr "%(name)s schuldet %(sum)s"

msgid "Broken %(name)s"
msgstr "Kaputt %(nmae)s"

msgid "%(count)d item"
msgid_plural "%(count)d items"
msgstr[0] "%(count)d Ding"
msgstr[1] "%(count)d Dinge"

msgctxt "news"
msgid "item"
msgid_plural "items"
msgstr[0] "Meldung"
msgstr[1] "Meldungen"
`
const everything = (tools) =>
  [
    tools.gettext('Cart'),
    tools.pgettext('verb', 'Cart'),
    tools.gettext('%(name)s owes %(sum)s', { name: 'Ann', sum: 1.5 }),
    tools.gettext('Broken %(name)s', { name: 'x' }),
    tools.ngettext('%(count)d item', '%(count)d items', 2, { count: 2 }),
    tools.npgettext('news', 'item', 'items', 1),
    tools.url('post', [7]),
    tools.url('post', { pk: 8 }),
    tools.static('a.css'),
  ].join('|')
const PLACES = '/posts/7/|/posts/8/|/static/a.1.css'
const IN_GERMAN = `Korb|Karren|Ann schuldet 1,5|Broken x|2 Dinge|Meldung|${PLACES}`
const IN_ENGLISH = `Cart|Cart|Ann owes 1.5|Broken x|2 items|item|${PLACES}`

const library = new Library()
  .filter('everything', (context) => everything(context), { takesContext: true })
  .filter('later', async (context, value) => (await Promise.resolve(), context.gettext(value)), { takesContext: true })
  .filter('state', (context, value, arg) => [context.language, context.timeZone, context.autoescape, context.request.url, value, arg].join(), { takesContext: true })

function siteOf(t, options) {
  const localeDirs = [catalogs(t, { de: GERMAN })]
  return engineOf({}, { localeDirs, builtins: [library], urls: { post: '/posts/<int:pk>/' }, staticFiles: { 'a.css': 'a.1.css' }, ...options })
}

test('the application has them through the engine', (t) => {
  const engine = siteOf(t)
  t.deepEqual([engine, engine.inLanguage('de-AT,en;q=0.5'), engine.inLanguage(undefined), siteOf(t, { language: 'de' })].map(everything), [IN_ENGLISH, IN_GERMAN, IN_ENGLISH, IN_GERMAN])
})

test('bad input is named', (t) => {
  const engine = siteOf(t)
  t.throws(() => engine.url('pots', [1]), { instanceOf: NoReverseMatch, message: /Did you mean 'post'/ })
  t.throws(() => engine.url('post', 7), { message: /must be an array or a plain object, not an integer/ })
  t.throws(() => engine.static(), { message: /path must be a string/ })
  t.throws(() => engine.gettext(5), { message: /A message must be a string/ })
  t.throws(() => engine.ngettext('a', 'b', '2'), { message: /count of a translation must be a number/ })
  t.throws(() => engine.gettext('%(a)s', { b: 1 }), { message: /placeholders of '%\(a\)s' cannot be filled from: b/ })
})

test("a filter has them in the render's language", async (t) => {
  const engine = siteOf(t)
  const page = engine.fromString('{% load i18n %}{{ 1|everything }} {% language "en" %}{{ 1|everything }}{% endlanguage %}')
  t.is(await output(page, {}, { language: 'de' }), `${IN_GERMAN} ${IN_ENGLISH}`)
  t.is(await awaitedOutput(engine.fromString('{{ "Cart"|later }}'), {}, { language: 'de' }), 'Korb')
  const options = { timeZone: 'Asia/Tokyo', request: new Request('http://example.com/') }
  t.is(await output(engine.fromString('{{ "a"|state:1 }}'), {}, options), 'en,Asia/Tokyo,true,http://example.com/,a,1')
  t.throws(() => engine.fromString('{{ 1|state }}'), { message: /needs an argument/ })
})
