// Follows docs/start/tutorial.md. The paragraph before each block of code says what to do with it.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { installedIn } from '../adapters/_installed.mjs'
import { captures, read } from '../cases/_builtins.mjs'

const steps = captures(read('docs/start/tutorial.md'), /((?:.+\n)+)\n```(\w+)\n([^]*?)```/g)
const linesOf = (text) => text.match(/\S.*/g)

/** Each entry of `filled` takes the place of the same entry with empty translations. */
function translated(catalog, filled) {
  const fill = (text, entry) => text.replace(entry.replace(/^(msgstr\S*) .*/gm, '$1 ""'), entry)
  return filled.trim().split('\n\n').reduce(fill, catalog)
}

function formIn(instruction) {
  const fields = captures(instruction, /the (title|author) `(.*?)`/g)
  return fields.length === 0 ? {} : { method: 'POST', body: new URLSearchParams(fields) }
}

test("the tutorial's steps give what it shows", async (t) => {
  const cwd = installedIn(t, { 'package.json': '{}' })
  let server
  let address
  const stop = () => server?.kill() && once(server, 'exit')
  t.teardown(stop)

  async function restart() {
    await stop()
    // Any free port will do.
    const script = readFileSync(join(cwd, 'server.mjs'), 'utf8').replace(/app\.listen\(3000.*/, "const server = app.listen(0, '127.0.0.1', () => console.log(server.address().port))")
    const options = { cwd, env: { ...process.env, NODE_ENV: '' }, stdio: ['ignore', 'pipe', 'inherit'] }
    server = spawn(process.execPath, ['--input-type=module', '--eval', script], options)
    address = `http://127.0.0.1:${Number(await once(server.stdout, 'data'))}`
  }

  for (const [instruction, language, code] of steps) {
    const [, verb, name] = /^(Create|Replace|Add|Fill|Open) [^`]*`(.*?)`/.exec(instruction) ?? []
    if (language === 'sh') {
      t.deepEqual(linesOf(code), ['npm init --yes', 'npm install nuages express', 'mkdir templates'])
      mkdirSync(join(cwd, 'templates'))
    } else if (language === 'console') {
      const [, command, shown] = /^\$ npx nuages (.*)\n([^]*)/.exec(code)
      const printed = execFileSync(process.execPath, ['node_modules/nuages/dist/cli/main.js', ...command.split(' ')], { cwd, encoding: 'utf8' })
      t.is(printed.replaceAll('\\', '/'), shown)
    } else if (verb === 'Open') {
      const headers = { 'accept-language': instruction.includes('German') ? 'de-DE,de;q=0.9,en;q=0.8' : 'en-US,en;q=0.9' }
      const page = await (await fetch(address + name, { headers, ...formIn(instruction) })).text()
      for (const line of linesOf(code)) t.true(page.includes(line), `${instruction}${line}\n${page}`)
    } else {
      t.truthy(verb, `No step is known for: ${instruction}`)
      const path = join(cwd, name)
      if (verb === 'Add') appendFileSync(path, code)
      else writeFileSync(path, verb === 'Fill' ? translated(readFileSync(path, 'utf8'), code) : code)
      if (name === 'server.mjs') await restart()
    }
  }
})
