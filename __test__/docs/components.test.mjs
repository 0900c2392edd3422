import test from 'ava'
import { captures, read } from '../cases/_builtins.mjs'
import { engineOf, output } from '../libraries/_render.mjs'

const page = read('docs/libraries/components.md')
const blocksOf = (language) => captures(page, new RegExp(`\`\`\`${language}\n([^]*?)\n\`\`\``, 'g')).flat()
// A block that starts with its file's name is a template. The others hold an example on each line.
const engine = engineOf(Object.fromEntries(captures(page, /```django\n\{# (.*) #\}\n([^]*?)\n```/g)))
const examples = blocksOf('django').flatMap((block) => (block.startsWith('{# ') ? [] : block.split('\n')))
const data = JSON.parse(blocksOf('json')[0])

test('the first example gives the page that is shown, but for blank lines', async (t) => {
  const linesOf = (text) => text.match(/\S.*/g)
  t.deepEqual(linesOf(await output(engine.getTemplate('page.html'), data)), linesOf(blocksOf('html')[0]))
})

for (const example of examples) {
  test(example, async (t) => {
    const [source, shown] = example.split(' → ')
    t.is(await output(engine.fromString(`{% load components %}${source}`), data), shown)
  })
}
