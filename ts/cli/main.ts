#!/usr/bin/env node
import { inspect, parseArgs } from 'node:util'
import { TemplateError } from '../errors'
import { didYouMean } from '../text/suggest'
import { type Command, CommandError, type Invocation, type Option, print, UsageError } from './command'
import { findConfig } from './config-file'

type Row = readonly [summary: string, load: () => { command: Command }]

const COMMANDS = new Map<string, Row>([
  ['render', ['Print a template, rendered with JSON data', () => require('./render')]],
  ['makemessages', ['Collect translatable strings into .po catalogs', () => require('./makemessages')]],
  ['check', ['Find the faults in templates, without rendering them', () => require('./check')]],
  ['types', ["Write the templates' names and variables as TypeScript declarations", () => require('./types')]],
  ['inspect', ['Print the code that a template compiles to', () => require('./inspect')]],
])

const SHARED_OPTIONS: Record<string, Option> = {
  config: { type: 'string', value: 'FILE', help: 'A module whose default export is an Engine, Engines or options' },
  'no-config': { type: 'boolean', help: "Do not use the working folder's nuages.config file" },
  using: { type: 'string', value: 'NAME', help: 'Use only this engine of the config' },
  dir: { type: 'string', multiple: true, value: 'DIR', help: 'A directory of templates; may be repeated' },
  'file-charset': { type: 'string', value: 'NAME', help: 'The charset of files with no byte-order mark (UTF-8)' },
  help: { type: 'boolean', short: 'h', help: 'Print this help' },
}

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length))
  return rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}\n`).join('')
}

function overview(): string {
  const commands = table(Array.from(COMMANDS, ([name, [summary]]) => [name, summary]))
  const options = table([
    ['-h, --help', "Print this help, or a command's"],
    ['-v, --version', 'Print the version'],
  ])
  return `Usage: nuages COMMAND [OPTIONS]\n\nCommands:\n${commands}\nOptions:\n${options}`
}

function helpOf(name: string, summary: string, command: Command): string {
  const rows = Object.entries({ ...command.options, ...SHARED_OPTIONS }).map(
    ([flag, { short, value, help }]) =>
      [`${short ? `-${short}, ` : ''}--${flag}${value ? ` ${value}` : ''}`, help] as const,
  )
  return `Usage: nuages ${name} ${command.usage}\n\n${summary}.\n\nOptions:\n${table(rows)}`
}

/** `parseArgs` has no option whose value may be left out. */
function withBareValues(args: string[], options: Record<string, Option>): string[] {
  return args.map((arg, at) => {
    const bare = arg.startsWith('--') ? options[arg.slice(2)]?.bare : undefined
    return bare !== undefined && (args[at + 1] ?? '-').startsWith('-') ? `${arg}=${bare}` : arg
  })
}

function parse(given: string[], command: Command): Invocation {
  const options = { ...command.options, ...SHARED_OPTIONS }
  const args = withBareValues(given, options)
  const known = Object.keys(options).map((name) => `--${name}`)
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(options, token.name)) continue
    throw new UsageError(`There is no option ${token.rawName}.${didYouMean(token.rawName, known)}`)
  }
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true })
    return { operands: positionals, flags: values }
  } catch (cause) {
    throw new UsageError((cause as Error).message, { cause })
  }
}

function withFoundConfig(invocation: Invocation, command: Command): Invocation {
  const { flags } = invocation
  if (flags.config !== undefined || flags['no-config'] || command.wantsConfig?.(invocation) === false) return invocation
  return { ...invocation, flags: { ...flags, config: findConfig() } }
}

async function run([name, ...args]: string[]): Promise<number> {
  if (name === 'help' && args.length > 0) return run([args[0], '--help'])
  if (name === '--help' || name === '-h' || name === 'help') return print(overview()).then(() => 0)
  if (name === '--version' || name === '-v') return print(`${require('../../package.json').version}\n`).then(() => 0)
  if (name === undefined) throw new CommandError(overview().trimEnd())
  const row = COMMANDS.get(name)
  if (row === undefined) {
    throw new CommandError(
      `There is no command '${name}'.${didYouMean(name, COMMANDS.keys())}\n\n${overview().trimEnd()}`,
    )
  }
  const [summary, load] = row
  const { command } = load()
  try {
    const invocation = parse(args, command)
    if (invocation.flags.help) return await print(helpOf(name, summary, command)).then(() => 0)
    return await command.run(withFoundConfig(invocation, command))
  } catch (error) {
    if (error instanceof UsageError) error.message += `\nUsage: nuages ${name} ${command.usage}`
    throw error
  }
}

/** A stack helps only with a fault in the user's own code. */
function describeFault(error: unknown): string {
  if (error instanceof CommandError) return error.message
  if (error instanceof TemplateError) return `${error.name}: ${error.message}`
  return error instanceof Error && error.stack ? error.stack : inspect(error)
}

/** A config module may leave a connection or a timer open, so the process is ended once its output has drained. */
function exit(code: number, message = ''): void {
  process.stderr.write(message, () => process.stdout.write('', () => process.exit(code)))
}

// `print` hears of these through its callback.
process.stdout.on('error', () => {})
process.stderr.on('error', () => {})
// It stays so if a promise in the config never settles.
process.exitCode = 1
run(process.argv.slice(2)).then(exit, (error: unknown) => exit(1, `${describeFault(error)}\n`))
