import { Mode, Tier } from '../../native'
import { generate } from '../../runtime/compiled/link'
import { runnableOf } from '../../runtime/compiled/runnable'
import { barePlan, planFor } from '../../runtime/compiled/plan'
import { type Command, CommandError, type Flags, print, UsageError } from '../command'
import { givenTemplate } from '../given-template'
import { loadConstantNames } from './constant-names'
import { listingOf } from './listing'

const MODES = { sync: Mode.Sync, async: Mode.Async, stream: Mode.Stream }
const TIERS = { inlined: Tier.Inlined, lean: Tier.Lean, compact: Tier.Compact }

/** The value of a flag that names a key of `choices`. The first is the default. */
function chosen<Name extends string>(flags: Flags, flag: string, choices: Record<Name, unknown>): Name {
  const names = Object.keys(choices)
  const name = String(flags[flag] ?? names[0])
  if (!names.includes(name)) throw new UsageError(`--${flag} is one of ${names.join(', ')}, not '${name}'.`)
  return name as Name
}

export const command: Command = {
  usage: 'FILE [--tier inlined|lean|compact] [--mode sync|async|stream] [--dir DIR]',
  options: {
    tier: { type: 'string', value: 'TIER', help: 'inlined, as for a busy page (default); lean, as for a rare one; or compact, as for a first render' },
    mode: { type: 'string', value: 'MODE', help: 'sync (default), async or stream' },
    data: { type: 'string', value: 'FILE', help: 'Render with this JSON first, to find the templates that variables name' },
  },

  async run(invocation) {
    const tier = TIERS[chosen(invocation.flags, 'tier', TIERS)]
    const inlines = tier !== Tier.Compact
    const mode = chosen(invocation.flags, 'mode', MODES)
    const { template, data } = await givenTemplate(invocation)
    const compiled = runnableOf.get(template)?.holder
    if (compiled === undefined) throw new CommandError(`${invocation.operands[0]} belongs to a backend that Nuages does not compile.`)
    if (data !== undefined) await template.renderAsync(data)
    if (inlines) await loadConstantNames(compiled)
    const plan = inlines ? planFor(compiled, compiled.inherits, compiled.config.settings.language) : barePlan(compiled)
    await print(listingOf(generate(plan, MODES[mode], tier), mode))
    return 0
  },
}
