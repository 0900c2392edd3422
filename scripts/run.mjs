import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

export function fail(message) {
  console.error(message)
  process.exit(1)
}

/** Runs a command in the project's root, and ends this process if it fails. Returns its output if that is piped. */
export function run(command, args, options) {
  const defaults = { cwd: root, stdio: 'inherit', encoding: 'utf8' }
  const { error, status, stdout } = spawnSync(command, args, { ...defaults, ...options })
  if (error) fail(`Cannot run ${command}: ${error.message}`)
  if (status !== 0) fail(`Failed: ${command} ${args.join(' ')}`)
  return stdout
}

export const outputOf = (command, args) => run(command, args, { stdio: ['ignore', 'pipe', 'inherit'] }).trim()

/** Runs the npm that started this script. On Windows `npm` is a batch file, which only a shell could start. */
export function npm(args, options) {
  const program = process.env.npm_execpath ?? fail('Start this script with `npm run`.')
  return run(process.execPath, [program, ...args], options)
}
