// Python's Jinja2 answered these cases: see scripts/jinja2/answer-cases.py.
import { readFileSync } from 'node:fs'
import test from 'ava'
import { Jinja2, MemoryLoader } from 'nuages'

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8')
const { data, templates } = JSON.parse(read('shared.json'))

for (const [index, line] of read('cases.jsonl').trim().split('\n').entries()) {
  const { template, options, expected, error } = JSON.parse(line)
  test(`case ${index + 1}: ${JSON.stringify(template.slice(0, 60))}`, (t) => {
    const given = structuredClone(data)
    const render = () =>
      new Jinja2({ loaders: [new MemoryLoader(templates)], ...options }).fromString(template).render(given)
    if (error === undefined) t.is(render(), expected)
    else t.is(t.throws(render, { name: error }).line, 1)
    t.deepEqual(given, data)
  })
}
