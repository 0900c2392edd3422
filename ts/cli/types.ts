import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { Declarations } from '../analysis/declarations'
import { type Command, CommandError, print } from './command'
import { counted, TARGET_OPTIONS, targetsOf } from './targets'

function write(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text)
  } catch (cause) {
    throw new CommandError(`Cannot write ${path}: ${(cause as Error).message}`, { cause })
  }
}

export const command: Command = {
  usage: '[DIR…] [--out FILE|-] [--config FILE]',
  options: {
    out: { type: 'string', short: 'o', value: 'FILE', help: 'The file to write (nuages-templates.d.ts); - prints it' },
    optional: {
      type: 'string',
      multiple: true,
      value: 'NAMES',
      help: 'Variables never to require, with commas between',
    },
    ...TARGET_OPTIONS,
  },

  async run(invocation) {
    const { out = 'nuages-templates.d.ts', optional = [] } = invocation.flags as { out?: string; optional?: string[] }
    const declarations = new Declarations(optional.flatMap((names) => names.split(/\s*,\s*/)))
    for (const [engine, names] of await targetsOf(invocation)) {
      for (const name of names) await declarations.add(engine, name)
    }
    if (out !== '-') write(out, String(declarations))
    await print(out === '-' ? String(declarations) : `Wrote ${out}: ${counted(declarations.size, 'template')}.\n`)
    if (declarations.failed.length === 0) return 0
    const names = declarations.failed.join(', ')
    throw new CommandError(`These do not compile, so they are declared with no variables: ${names}. Run nuages check.`)
  },
}
