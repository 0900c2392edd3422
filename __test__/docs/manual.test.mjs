import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import test from 'ava'

const root = fileURLToPath(new URL('../..', import.meta.url))
const read = (page) => readFileSync(join(root, page), 'utf8')
const manual = readdirSync(join(root, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`)

test("the README's example gives what its comment says", (t) => {
  const [, setUp, call, result] = /```js\n([^]*?)\n(.*) \/\/ '(.*)'\n```/.exec(read('README.md'))
  const script = `${setUp}\nprocess.stdout.write(${call})`
  t.is(String(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: root })), result)
})

test('the README leads to every page of the manual', (t) => {
  t.deepEqual(manual.filter((page) => !read('README.md').includes(`(${page})`)), [])
})

test('every link leads to a file, and to a heading in it', (t) => {
  const anchorsOf = (page) =>
    Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) => title.toLowerCase().replace(/[^\w -]/g, '').replaceAll(' ', '-'))
  const broken = ['README.md', 'CONTRIBUTING.md', ...manual].flatMap((page) => {
    const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, '')
    return Array.from(prose.matchAll(/\]\((?!https?:)([^#)]*)(?:#([^)]*))?\)/g)).flatMap(([link, path, anchor]) => {
      const target = path === '' ? page : join(dirname(page), path)
      const isFound = existsSync(join(root, target)) && (anchor === undefined || anchorsOf(target).includes(anchor))
      return isFound ? [] : [`${page}: ${link}`]
    })
  })
  t.deepEqual(broken, [])
})
