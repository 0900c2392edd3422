/** The file that tells TypeScript of a project's templates. */
import { requestAndToken } from '../request/request-variables'
import { runnableOf } from '../runtime/compiled/runnable'
import { CompilingEngine } from '../engine/compiling-engine'
import { analyzeAsync } from '../engine/outline/analyze'
import type { Checkable } from './check'
import type { VariableUse } from '../engine/outline/types'

/** What the ready-made context processors give. */
const FROM_PROCESSORS = [
  'request', 'user', 'perms', 'messages', 'debug', 'csp_nonce', 'DEFAULT_MESSAGE_LEVELS',
  'LANGUAGES', 'LANGUAGE_CODE', 'LANGUAGE_BIDI', 'TIME_ZONE', 'STATIC_URL', 'MEDIA_URL',
]

const quote = (text: string): string => JSON.stringify(text)

function member({ name, required, paths }: VariableUse): string {
  const note = paths.join() === name ? '' : `      /** ${paths.join(', ').replaceAll('*/', '*\\/')} */\n`
  return `${note}      ${/^[A-Za-z_]\w*$/.test(name) ? name : quote(name)}${required ? '' : '?'}: unknown\n`
}

export class Declarations {
  readonly #templates = new Map<string, VariableUse[]>()
  /** The templates that could not be analyzed. They are declared with no variables. */
  readonly failed: string[] = []

  /** `optional` names the variables that come from somewhere else than a render's data. */
  constructor(private readonly optional: readonly string[]) {}

  get size(): number {
    return this.#templates.size
  }

  async add(engine: Checkable, name: string): Promise<void> {
    if (!(engine instanceof CompilingEngine)) return this.#merge(name, [])
    const hasProcessors = CompilingEngine.storeOf(engine).config.contextProcessors.some((processor) => processor !== requestAndToken)
    const isDjango = CompilingEngine.storeOf(engine).registry.frontEnd === undefined
    const supplied = ['csrf_token', ...(isDjango ? [] : ['request']), ...this.optional, ...(hasProcessors ? FROM_PROCESSORS : [])]
    try {
      const template = runnableOf.get(await engine.getTemplateAsync(name))!
      for (const runnable of [template, ...template.holder.partials]) {
        const { variables } = await analyzeAsync(runnable)
        for (const variable of variables) variable.required &&= !supplied.includes(variable.name)
        this.#merge('name' in runnable ? `${name}#${runnable.name}` : name, variables)
      }
    } catch {
      this.failed.push(name)
      this.#merge(name, [])
    }
  }

  /** Where several engines have a name, `using` may choose any, so only what all of them need is required. */
  #merge(name: string, variables: VariableUse[]): void {
    const known = this.#templates.get(name)
    if (known === undefined) return void this.#templates.set(name, variables)
    for (const use of known) use.required &&= variables.some((other) => other.name === use.name && other.required)
  }

  toString(): string {
    const entries = [...this.#templates.keys()].sort().map((name) => {
      const members = this.#templates.get(name)?.map(member).join('')
      return `    ${quote(name)}: ${members ? `{\n${members}    }` : 'object'}\n`
    })
    const head = '// Written by `nuages types`. Run it again when templates change.\nimport "nuages"\n'
    return `${head}\ndeclare module "nuages" {\n  interface Templates {\n${entries.join('')}  }\n}\n`
  }
}
