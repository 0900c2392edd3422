/** The text that `nuages inspect` prints. */
import { type ListedPlace, type ListedStep, native, Tier } from '../../native'
import type { Generated } from '../../runtime/compiled/link'
import { formatCode } from './format'

const TIER_NAMES = { [Tier.Compact]: 'compact', [Tier.Lean]: 'lean', [Tier.Inlined]: 'inlined' }

const LONGEST_EXCERPT = 72

function describePlace({ template, line, text }: ListedPlace): string {
  const excerpt = text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT - 1)}…` : text
  return `${template}:${line} ${excerpt}`.replace(/\s+/g, ' ')
}

const quoted = (text: string): string => JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`)

function describeStep({ op, before, filters, after }: ListedStep, width: number): string {
  const parts = [before && `before ${quoted(before)}`, filters.length > 0 && `filters ${filters.join('|')}`, after && `after ${quoted(after)}`]
  return `// ${String(op).padStart(width)}  ${parts.filter(Boolean).join('  ') || 'the value alone'}\n`
}

export function listingOf({ unit, templates, tier, compiled }: Generated, mode: string): string {
  const { steps, places } = native.listProgram(unit.id)
  const annotate = (statement: string) => {
    const place = places[Number(/^at = (\d+);$/.exec(statement)?.[1])]
    return place?.text ? describePlace(place) : undefined
  }
  const names = templates.map(({ origin }) => (origin.templateName ?? origin.name).replace(/\s/g, ' '))
  const width = String(steps.at(-1)?.op).length
  return [
    `// ${names[0]}: ${TIER_NAMES[tier]} tier, ${mode} mode\n${names.map((name, index) => `// L[${index}] is ${name}\n`).join('')}`,
    `// Readers\n${formatCode(compiled.code, annotate)}`,
    `// Program\n${steps.map((step) => describeStep(step, width)).join('')}`,
  ].join('\n')
}
