import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'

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

export function outputOf(command, args, options) {
  return run(command, args, { stdio: ['ignore', 'pipe', 'inherit'], ...options }).trim()
}

/** The program and arguments that run the npm that started this script. On Windows `npm` itself needs a shell. */
export function npmCommand(args) {
  return [process.execPath, [process.env.npm_execpath ?? fail('Start this script with `npm run`.'), ...args]]
}

export const npm = (args, options) => run(...npmCommand(args), options)

/** The values of this script's flags. It prints `usage` and ends on `--help`, and on a flag that it does not know. */
export function readFlags(usage, options) {
  try {
    const { values } = parseArgs({ options: { ...options, help: { type: 'boolean' } } })
    if (!values.help) return values
  } catch (error) {
    fail(`${error.message}\n\n${usage}`)
  }
  console.log(usage)
  process.exit(0)
}
