import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { text } from 'node:stream/consumers'

const require = createRequire(import.meta.url)

/** Starts the command in the folder of `at`, with the arguments in `line`. */
export const start = (at, line) =>
  spawn(process.execPath, [require.resolve('../../dist/cli/main.js'), ...line.split(' ').filter(Boolean)], {
    cwd: at(),
  })

export async function nuages(at, line, input = '') {
  const child = start(at, line)
  child.stdin.on('error', () => {}).end(input)
  const [out, error, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')])
  return { out, error, code }
}
