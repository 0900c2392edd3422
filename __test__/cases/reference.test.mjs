/** Runs the examples of the reference pages, and checks that the pages and the cases leave out no tag or filter. */
import { compileFunction } from 'node:vm'
import test from 'ava'
import { captures, KINDS, read, readAll } from './_builtins.mjs'
import { outcomesOf } from './_run.mjs'

const LOAD = '{% load cache humanize i18n l10n static tz %}'
const INVISIBLE = { '⏎': '\n', '⇥': '\t', '⍽': '\u00a0' }

const examplesIn = (text) => captures(text, /```django\n([^]*?)\n```/g).flatMap(([block]) => block.split('\n'))

function dataOf(page) {
  const [, language, code] = /```(json|js)\n([^]*?)```/.exec(page)
  if (language === 'js') return compileFunction(`${code}\nreturn data`)()
  const data = JSON.parse(code)
  return { ...data, when: new Date(data.when) }
}

for (const file of ['docs/language/tags.md', 'docs/language/filters.md', 'docs/language/values.md']) {
  const page = read(file)
  const templates = Object.fromEntries(captures(page, /```django title="(.*)"\n([^]*?)\n```/g))
  for (const example of examplesIn(page)) {
    test(`${file}: ${example}`, async (t) => {
      const [source, shown] = example.split(' → ')
      const template = /\{% (?:extends|load) /.test(source) ? source : LOAD + source
      const output = shown.replace(/[⏎⇥⍽]/g, (sign) => INVISIBLE[sign])
      t.deepEqual(await outcomesOf({ template, templates }, ['sync'], { data: dataOf(page) }), [{ output }])
    })
  }
}

/** Django cannot answer a case for these tags. Each has a page and tests of its own. */
const BEYOND_DJANGO = {
  ...Object.fromEntries(['component', 'props', 'attrs', 'slot'].map((name) => [name, 'docs/libraries/components.md'])),
  vite: 'docs/libraries/vite.md',
}

test('each tag that Django lacks is shown on its own page', (t) => {
  for (const [name, page] of Object.entries(BEYOND_DJANGO)) t.regex(read(page), KINDS.tags.use(name))
})

for (const [kind, { names: all, use }] of Object.entries(KINDS)) {
  const names = all.filter((name) => !Object.hasOwn(BEYOND_DJANGO, name))

  test(`docs/language/${kind}.md has an entry with an example for each of the ${kind}`, (t) => {
    const entries = captures(read(`docs/language/${kind}.md`), /^### (.*)\n([^]*?)(?=^##|(?![^]))/gm)
    const shown = entries.flatMap(([heading, text]) =>
      heading.match(/\w+/g).filter((name) => examplesIn(text).some((example) => use(name).test(example))),
    )
    t.deepEqual(shown.toSorted(), names.toSorted())
  })

  test(`the cases use each of the ${kind}`, (t) => {
    const cases = readAll('__test__/cases', '.jsonl').replace(/^\{"name": "seed .*/gm, '')
    t.deepEqual(
      names.filter((name) => !use(name).test(cases)),
      [],
    )
  })
}
