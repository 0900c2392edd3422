import test from 'ava'
import { projectOf } from '../analysis/_project.mjs'

const TEMPLATES = { 't/a.html': '{% load shop %}{{ "a"|loud }}' }
const OPTIONS = "{ dirs: ['t'], libraries: { shop: new Library().filter('loud', (text) => `${text}!`) } }"
const MODULE = `import { Library } from 'nuages'\nexport default ${OPTIONS}`

test("the working folder's config is used with no flag", (t) => {
  const common = `const { Library } = require('nuages')\nmodule.exports = ${OPTIONS}`
  for (const config of [{ 'nuages.config.mjs': MODULE }, { 'nuages.config.js': common }, { 'nuages.config.cjs': common }]) {
    t.like(projectOf(t, { ...TEMPLATES, ...config }).nuages('check'), { status: 0, stdout: 'Checked 1 template: no errors.\n' })
  }
})

test('a flag or a file to render stands in its place', (t) => {
  const { nuages } = projectOf(t, { ...TEMPLATES, 'nuages.config.mjs': MODULE, 'other.mjs': 'export default {}' })
  t.is(nuages('render', 'a.html').stdout, 'a!')
  t.regex(nuages('types', '--out', '-').stdout, /"a.html"/)
  t.regex(nuages('check', 't', '--no-config').stdout, /Unknown library 'shop'/)
  t.regex(nuages('check', 't', '--config', 'other.mjs').stdout, /Unknown library 'shop'/)
  t.regex(nuages('render', 't/a.html').stderr, /Unknown library 'shop'/)
})

test('a TypeScript config works, or the error says how to load it', (t) => {
  const typed = projectOf(t, { ...TEMPLATES, 'nuages.config.mts': `${MODULE} as object` }).nuages('check')
  const advice = /npx tsx node_modules\/nuages\/dist\/cli\/main.js check\n$/
  if (process.features.typescript) t.is(typed.status, 0)
  else t.regex(typed.stderr, advice)
  const unresolved = projectOf(t, { 'nuages.config.mts': "export { default } from './options'", 'options.ts': 'export default {}' })
  t.regex(unresolved.nuages('check').stderr, advice)
})
