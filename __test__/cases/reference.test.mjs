/** Runs the examples of the reference pages, and checks that the pages and the cases leave out no tag or filter. */
import { readdirSync, readFileSync } from 'node:fs'
import { compileFunction } from 'node:vm'
import test from 'ava'
import { FILTERS } from '../../dist/filters/table.js'
import { I18N_FILTERS } from '../../dist/runtime/helpers/i18n.js'
import { outcomesOf } from './_run.mjs'

const ROOT = new URL('../../', import.meta.url)
const LOAD = '{% load cache humanize i18n l10n static tz %}'
const INVISIBLE = { '⏎': '\n', '⇥': '\t', '⍽': '\u00a0' }

const read = (path) => readFileSync(new URL(path, ROOT), 'utf8')
const captures = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match.slice(1))
const examplesIn = (text) => captures(text, /```django\n([^]*?)\n```/g).flatMap(([block]) => block.split('\n'))

function readAll(folder, extension) {
  const names = readdirSync(new URL(folder, ROOT), { recursive: true }).filter((name) => name.endsWith(extension))
  return names.map((name) => read(`${folder}/${name}`)).join('\n')
}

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

// The tables of the Rust core are not exported. Its internal filters have a dot in their names.
const rustNames = (folder, row) => captures(readAll(`crates/nuages-core/src/${folder}`, '.rs'), row).flat()
const KINDS = {
  tags: { names: rustNames('tags', /\("(\w+)", (?:\w+::parse|\|parser)/g), use: (name) => new RegExp(`\\{% ${name} `) },
  filters: {
    names: [
      ...rustNames('filters', /Filter::(?:text|value)\("(\w+)"/g),
      ...[...FILTERS, ...I18N_FILTERS].map(({ name }) => name),
    ],
    use: (name) => new RegExp(`\\|${name}\\b`),
  },
}

for (const [kind, { names, use }] of Object.entries(KINDS)) {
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
