/** The language of a request, and files that change under a running engine. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import test from 'ava'
import { Engine } from 'nuages'
import { output } from '../libraries/_render.mjs'
import { catalogs, folder, po } from './_files.mjs'

const PAGE = '{% load i18n %}{% get_current_language as code %}{{ code }} {% translate "a" %}'
const siteOf = (t, locales, options) => {
  const dir = catalogs(t, Object.fromEntries(locales.map((locale) => [locale, po({ a: locale })])))
  return new Engine({ localeDirs: [dir], ...options })
}

for (const [locales, expected, language] of [
  [['zh_Hans', 'zh_Hant'], { 'zh-CN': 'zh-hans zh_Hans', 'zh-SG': 'zh-hans zh_Hans', zh: 'zh-hans zh_Hans', 'zh-Hans-CN': 'zh-hans zh_Hans' }],
  [['zh', 'zh_Hant'], { 'zh-TW': 'zh-hant zh_Hant', 'zh-HK': 'zh-hant zh_Hant', 'zh-Hant-TW': 'zh-hant zh_Hant', 'zh-CN': 'zh-cn zh' }],
  [['zh_CN', 'zh_Hans'], { 'zh-CN': 'zh-cn zh_CN', 'zh-TW': 'zh zh_CN' }],
  [['de', 'de_CH', 'fr_FR'], { 'de-AT': 'de-at de', 'de-CH-1901': 'de-ch de_CH', 'fr-CA': 'fr fr_FR', sv: 'sv a' }],
  [['pt_BR', 'sr_Latn', 'en_GB'], { pt: 'pt-br pt_BR', 'pt-PT': 'pt-br pt_BR', 'sr-Latn-RS': 'sr-latn sr_Latn', 'en-US': 'en-us a', en: 'en a' }],
  [['de_CH'], { de: 'de a', 'de-DE': 'de-de a', 'de-CH': 'de-ch de_CH' }, 'de'],
  [['pt_AO', 'pt_BR'], { 'pt-PT': 'pt-br pt_BR' }, 'pt-br'],
  [['zh_Hans'], { '': 'zh-hans zh_Hans', sv: 'sv zh_Hans' }, 'zh-CN'],
  [[], { 'zh-CN': 'zh-hans a', 'zh-Hant-HK': 'zh-hant a', 'de-AT': 'de-at a', '../x': '../x a' }],
  [['de', 'zh_Hans'], { 'sv,de;q=0.8,en;q=0.5': 'de de', 'de;q=0.1, zh-CN': 'zh-hans zh_Hans', 'en-US,de;q=0.9': 'en-us a', 'de;q=0,*': 'en a', ';;,': 'en a' }],
]) {
  test(`with the catalogs [${locales}], the codes ${Object.keys(expected).join(' | ')}`, async (t) => {
    const page = siteOf(t, locales, { language }).fromString(PAGE)
    for (const [code, text] of Object.entries(expected)) t.is(await output(page, {}, { language: code }), text, code)
  })
}

test('a code finds its formats, but the language tag takes its code as Django does', (t) => {
  const page = siteOf(t, ['zh_Hans']).fromString(`{{ at|date }} {% load i18n %}{% language "zh-cn" %}${PAGE}{% endlanguage %}`)
  t.is(page.render({ at: new Date(0) }, { language: 'zh-CN' }), '1970年1月1日 zh-cn a')
})

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}

test('under debug, the next render shows a catalog that was edited, added, broken or removed', async (t) => {
  const dir = join(folder(t), 'locale')
  const file = (locale) => join(dir, locale, 'LC_MESSAGES/django.po')
  const source = '{% load i18n %}{% translate "a" %}{% blocktranslate %}a{% endblocktranslate %}{% language "fr" %}{{ _("a") }}{% endlanguage %}'
  const page = new Engine({ debug: true, language: 'de', localeDirs: [dir] }).fromString(source)
  t.is(await output(page), 'aaa')
  for (const text of ['1', '2']) {
    write(file('de'), po({ a: text }))
    t.is(await output(page), text.repeat(3))
  }
  write(file('fr'), po({ a: 'f' }))
  t.is(await output(page, {}, { language: 'de-AT' }), '22f')
  write(file('de'), 'msgid')
  for (let round = 0; round < 2; round++) t.throws(() => page.render(), { message: /Cannot read the catalog/ })
  rmSync(file('de'))
  t.is(await output(page), 'aaf')
})

test('a manifest is read again under debug, and otherwise after reset()', async (t) => {
  const staticFiles = join(folder(t), 'manifest.json')
  const [watching, kept] = [true, false].map((debug) => new Engine({ debug, staticFiles }))
  const pages = [watching, kept].map((engine) => engine.fromString('{% load static %}{% static "a.css" %} {% static name %}'))
  const outputs = async () => [await output(pages[0], { name: 'a.css' }), await output(pages[1], { name: 'a.css' })]
  const [first, second] = ['/static/1.css /static/1.css', '/static/2.css /static/2.css']
  write(staticFiles, '{"a.css": "1.css"}')
  t.deepEqual(await outputs(), [first, first])
  write(staticFiles, '{"a.css": "2.css"}')
  t.deepEqual(await outputs(), [second, first])
  kept.reset()
  t.deepEqual(await outputs(), [second, second])
})
