/** Translations, URLs and static files, for tags, filters and the application. */
import test from 'ava'
import { Context, Library, markSafe, NoReverseMatch } from 'nuages'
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
  .simpleTag('everything', everything, { takesContext: true })
  .simpleTag('again', (context, template, options = {}) => markSafe(template.render(context, options)), { takesContext: true })
  .simpleTag('copied', (context, template) => markSafe(template.render(new Context(context))), { takesContext: true })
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

test("a tag has them in the render's language", async (t) => {
  const page = siteOf(t).fromString('{% load i18n %}{% everything %} {% language "en" %}{% everything %}{% endlanguage %}')
  t.is(await output(page, {}, { language: 'de' }), `${IN_GERMAN} ${IN_ENGLISH}`)
})

test("a template that is rendered with a tag's context keeps the language, the zone and the request", async (t) => {
  let runs = 0
  const engine = siteOf(t, { contextProcessors: [() => (runs++, { site: 'shop' })] })
  const source = '{{ n }} {{ at|time:"H" }} {% querystring b=2 %} {{ site }} {{ _("Cart") }};'
  const data = { n: 1.5, at: new Date(0), inner: engine.fromString(source), foreign: siteOf(t).fromString(source) }
  const options = { language: 'de', timeZone: 'Asia/Tokyo', request: new Request('http://example.com/?a=1') }
  const render = (page) => output(engine.fromString(`{% load i18n l10n tz %}${page}`), data, options)
  t.is(await render('{% again inner %}{% copied inner %}{% again foreign %}'), '1,5 09 ?a=1&amp;b=2 shop Korb;'.repeat(3))
  t.is(runs, 12)
  t.is(await render('{% language "en" %}{% timezone "UTC" %}{% again inner %}{% endtimezone %}{% endlanguage %}'), '1.5 00 ?a=1&amp;b=2 shop Cart;')
  t.is(await render('{% localize off %}{% again inner timeZone="UTC" %}{% endlocalize %}'), '1.5 00 ?a=1&amp;b=2 shop Korb;')
})
