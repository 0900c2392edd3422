/** What a site that is being moved still needs, the most used first. */
import type { MissingName } from './reports'

export interface MissingRow {
  kind: MissingName['kind']
  name: string
  uses: number
  templates: number
}

const TITLES = { library: 'Missing libraries', tag: 'Missing tags', filter: 'Missing filters' }
const KINDS = Object.keys(TITLES) as MissingName['kind'][]

export function missingRows(missing: readonly MissingName[]): MissingRow[] {
  const rows = missing.map(({ kind, name, uses }) => {
    return { kind, name, uses: [...uses.values()].reduce((sum, count) => sum + count), templates: uses.size }
  })
  return rows.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || b.uses - a.uses || (a.name < b.name ? -1 : 1))
}

export function missingTables(rows: readonly MissingRow[]): string {
  const width = rows.reduce((widest, { name }) => Math.max(widest, name.length + 2), TITLES.library.length)
  const line = (name: string, uses: unknown, templates: unknown): string =>
    `${name.padEnd(width)}${String(uses).padStart(7)}${String(templates).padStart(11)}\n`
  const tables = KINDS.map((kind) => {
    const lines = rows.filter((row) => row.kind === kind).map(({ name, uses, templates }) => line(`  ${name}`, uses, templates))
    return lines.length === 0 ? '' : `${line(TITLES[kind], 'uses', 'templates')}${lines.join('')}\n`
  })
  return tables.join('')
}
