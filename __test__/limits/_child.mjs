import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/**
 * Calls `action(nuages, ...args)` in a new process with a heap of 1 GB, so it can use no variable of its file.
 * Gives its result and the most memory that the process held. Rejects if the process crashes.
 */
export async function inChild(action, args = [], flags = []) {
  const script = `
    const nuages = require('nuages')
    Promise.resolve((${action})(nuages, ...${JSON.stringify(args)})).then((result) => {
      console.log(JSON.stringify({ result, megabytes: process.resourceUsage().maxRSS / 1024 }))
    })`
  const options = { cwd: ROOT, env: { ...process.env, NODE_OPTIONS: '' } }
  const run = await promisify(execFile)(
    process.execPath,
    ['--max-old-space-size=1024', ...flags, '-e', script],
    options,
  )
  return JSON.parse(run.stdout)
}
