import { rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import test from 'ava'
import { AppDirectoriesLoader, Engine, FileSystemLoader, TemplateDoesNotExist } from 'nuages'
import { folderWith, linkTest } from './_files.mjs'

const missing = { instanceOf: TemplateDoesNotExist }

test('dirs come first, then each app in order', (t) => {
  const at = folderWith(t, {
    'site/a.html': 'site',
    'one/templates/a.html': 'one',
    'one/templates/b.html': 'one',
    'two/templates/b.html': 'two',
    'two/templates/deep/c.html': 'two',
  })
  const engine = new Engine({ dirs: [pathToFileURL(at('site'))], appDirs: true, apps: [at('one'), at('two')] })
  t.deepEqual(
    ['a.html', 'b.html', 'deep/c.html'].map((name) => engine.renderToString(name)),
    ['site', 'one', 'two'],
  )
  t.deepEqual(engine.getTemplate('b.html').origin, {
    name: at('one/templates/b.html'),
    templateName: 'b.html',
    loaderName: 'AppDirectoriesLoader',
  })
  t.deepEqual(engine.finder.list(), ['a.html', 'b.html', 'deep/c.html'])
})

test.serial('an app may be an installed package that exports nothing', (t) => {
  const before = process.cwd()
  const at = folderWith(t, {
    'node_modules/@shop/theme/package.json': '{ "exports": {} }',
    'node_modules/@shop/theme/templates/a.html': 'theme',
  })
  t.teardown(() => process.chdir(before))
  process.chdir(at())
  t.is(new Engine({ loaders: [new AppDirectoriesLoader(['@shop/theme'])] }).renderToString('a.html'), 'theme')
  t.throws(() => new Engine({ apps: ['@shop/other'] }), { message: /neither a folder .* nor an installed package/ })
})

test('a template may extend one of its name further down the path', (t) => {
  const at = folderWith(t, {
    'a/p.html': '{% extends "p.html" %}{% block x %}a{{ block.super }}{% endblock %}',
    'b/p.html': '{% block x %}b{% endblock %}',
  })
  t.is(new Engine({ dirs: [at('a'), at('b')] }).renderToString('p.html'), 'ab')
  const error = t.throws(() => new Engine({ dirs: [at('a')] }).renderToString('p.html'), missing)
  t.is(error.tried[0].reason, 'Skipped to avoid recursion')
})

test('a miss tells where it looked, and under debug suggests a name', (t) => {
  const at = folderWith(t, { 'a/page.html': '' })
  const error = t.throws(() => new Engine({ dirs: [at('a'), at('b')], debug: true }).getTemplate('pgae.html'), missing)
  t.is(error.backend, 'django')
  t.deepEqual(
    error.tried.map(({ name }) => name),
    [at('a/pgae.html'), at('b/pgae.html')],
  )
  t.true(error.message.includes("Did you mean 'page.html'?") && error.message.includes(at('b/pgae.html')))
})

test('no name leaves the roots', (t) => {
  const at = folderWith(t, { 'root/in/a.html': 'in', 'root-next/a.html': 'out', 'secret.html': 'out' })
  const engine = new Engine({ dirs: [at('root')] })
  const outside = [
    '../secret.html',
    'in/../../secret.html',
    '../root-next/a.html',
    at('secret.html'),
    '..\\secret.html',
  ]
  const unreadable = ['in/a.html\0', 'in', '.', 'in/a.html/b', 'x'.repeat(5000)]
  for (const name of [...outside, ...unreadable]) t.throws(() => engine.getTemplate(name), missing, name)
  t.is(engine.renderToString('in/../in/a.html'), 'in')
})

linkTest('links that stay inside work, and others need followSymlinks', (t) => {
  const at = folderWith(t, { 'root/a.html': 'in', 'other/b.html': 'out' })
  symlinkSync(at('root/a.html'), at('root/near.html'))
  symlinkSync(at('other/b.html'), at('root/far.html'))
  symlinkSync(at('other'), at('root/away'), 'junction')
  symlinkSync(at('root'), at('root/loop'), 'junction')
  symlinkSync(at('root'), at('current'), 'junction')
  const strict = new FileSystemLoader([at('current')])
  t.is(strict.read('near.html'), 'in')
  t.is(strict.read('away/b.html'), undefined)
  t.deepEqual(strict.list(), ['a.html', 'near.html'])
  t.throws(() => new Engine({ loaders: [strict] }).getTemplate('far.html'), { message: /followSymlinks/ })
  const following = new FileSystemLoader([at('current')], { followSymlinks: true })
  t.is(following.read('far.html'), 'out')
  t.is(following.read('../other/b.html'), undefined)
  t.deepEqual(following.list(), ['a.html', 'away/b.html', 'far.html', 'near.html'])
})

test('a name is found however its accents were stored', (t) => {
  const at = folderWith(t, { ['mon été.html'.normalize('NFD')]: 'found' })
  t.is(new Engine({ dirs: [at()] }).renderToString('mon été.html'), 'found')
})

test('edits show at once under debug, and otherwise after reset', (t) => {
  const at = folderWith(t, { 'low/page.html': '{% include "part.html" %}', 'low/part.html': '1', 'high/.keep': '' })
  const [live, cached] = [true, false].map((debug) => new Engine({ dirs: [at('high'), at('low')], debug }))
  const pages = () => [live, cached].map((engine) => engine.renderToString('page.html'))
  t.deepEqual(pages(), ['1', '1'])
  writeFileSync(at('low/part.html'), '2')
  t.deepEqual(pages(), ['2', '1'])
  writeFileSync(at('high/part.html'), '3')
  t.deepEqual(pages(), ['3', '1'])
  cached.reset()
  t.deepEqual(pages(), ['3', '3'])
  rmSync(at('low/page.html'))
  t.throws(() => live.getTemplate('page.html'), missing)
})

test('contradictions and mistakes are refused at start-up', (t) => {
  t.throws(() => new Engine({ appDirs: true, loaders: [] }), { message: /appDirs cannot be set together with loaders/ })
  t.throws(() => new Engine({ dirs: 'templates' }), { message: /dirs must be an array/ })
  t.throws(() => new Engine({ loaders: [{}] }), { message: /array of loaders/ })
  t.throws(() => new FileSystemLoader([], { followSymlink: true }), { message: /Did you mean 'followSymlinks'/ })
})
