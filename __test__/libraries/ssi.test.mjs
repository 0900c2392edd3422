import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { Engine, ssi, TemplateDoesNotExist, TemplateLimitError, TemplateSyntaxError } from 'nuages'
import { awaitedOutput, eachFailure, folderOf, output } from './_render.mjs'

function setUp(t) {
  const root = folderOf(t, {
    'inc/a.html': '<b>{{ a }}</b>',
    'inc/bad.html': '\n{% nope %}',
    'inc/loop.html': '{% load ssi %}{% ssi "loop.html" parsed %}',
    'inc-private/key': 'secret',
    key: 'secret',
  })
  const engine = new Engine({ libraries: { ssi: ssi({ allowedIncludeRoots: [join(root, 'inc')] }) } })
  return { root, compile: (source) => engine.fromString(`{% load ssi %}${source}`) }
}

test('ssi prints a file, or renders it', async (t) => {
  const { root, compile } = setUp(t)
  const page = compile('{% ssi path %} {% with a="&"|add:a %}{% ssi "a.html" parsed %}{% endwith %}')
  const path = join(root, 'inc/a.html')
  t.is(await output(page, { path, a: '<' }), '<b>{{ a }}</b> <b>&amp;&lt;</b>')
  writeFileSync(path, 'new')
  t.is(await awaitedOutput(page, { path: Promise.resolve(path), a: '' }), 'new new')
})

test('ssi reads nothing outside its roots', async (t) => {
  const { root, compile } = setUp(t)
  symlinkSync(join(root, 'key'), join(root, 'inc/link'))
  symlinkSync(root, join(root, 'inc/up'), 'junction')
  const inside = ['link', 'up/key', '../key', '../inc-private/key', 'a.html\0', '', 'none']
  for (const path of [
    ...inside,
    ...inside.map((name) => `${root}/inc/${name}`),
    `${root}/key`,
    `${root}/inc-private/key`,
  ]) {
    await eachFailure(compile('{% ssi path %}'), { path }, (error) =>
      t.true(error instanceof TemplateDoesNotExist, path),
    )
  }
})

test('faults of ssi are named', (t) => {
  const { root, compile } = setUp(t)
  t.like(
    t.throws(() => compile('{% ssi "bad.html" parsed %}').render()),
    { templateName: join(root, 'inc/bad.html'), line: 2 },
  )
  t.throws(() => compile('{% ssi "loop.html" parsed %}').render(), { instanceOf: TemplateLimitError })
  for (const source of ['{% ssi %}', '{% ssi "a" raw %}', '{% ssi "a" parsed b %}']) {
    t.throws(() => compile(source), { instanceOf: TemplateSyntaxError, message: /ssi path \[parsed\]/ })
  }
  t.throws(() => new Engine().fromString('{% load ssi %}'), { message: /Unknown library 'ssi'/ })
  t.throws(() => ssi(), { message: /allowedIncludeRoots/ })
  t.throws(() => ssi({ allowedIncludeRoots: [''] }), { message: /allowedIncludeRoots/ })
})
