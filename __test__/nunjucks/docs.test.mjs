import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import test from 'ava'

for (const page of ['docs/engine/nunjucks.md', 'docs/start/from-nunjucks.md']) {
  test(`the examples of ${page} give what their comments say`, (t) => {
    const examples = [...readFileSync(new URL(`../../${page}`, import.meta.url), 'utf8').matchAll(/```js\n([^`]*(?:`[^`\n]+`[^`]*)*?)\n(.*) \/\/ (.*)\n```/g)]
    t.true(examples.length > 0)
    for (const [, setUp, call, result] of examples) {
      const script = `${setUp}\nprocess.stdout.write(${call})`
      t.is(String(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: new URL('../..', import.meta.url) })), result)
    }
  })
}
