/** The names of the built-in tags and filters, and how to tell that a source uses one. */
import { readdirSync, readFileSync } from 'node:fs'
import { FILTERS } from '../../dist/filters/table.js'
import { I18N_FILTERS } from '../../dist/runtime/helpers/i18n.js'

const ROOT = new URL('../../', import.meta.url)

export const read = (path) => readFileSync(new URL(path, ROOT), 'utf8')
export const captures = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match.slice(1))

export function readAll(folder, extension) {
  const names = readdirSync(new URL(folder, ROOT), { recursive: true }).filter((name) => name.endsWith(extension))
  return names.map((name) => read(`${folder}/${name}`)).join('\n')
}

// The tables of the Rust core are not exported. Its internal filters have a dot in their names.
const rustNames = (folder, row) => captures(readAll(`crates/nuages-core/src/${folder}`, '.rs'), row).flat()
export const KINDS = {
  tags: { names: rustNames('tags', /\("(\w+)", (?:\w+::parse|\|parser)/g), use: (name) => new RegExp(`\\{% ${name} `) },
  filters: {
    names: [
      ...rustNames('filters', /Filter::(?:text|value)\("(\w+)"/g),
      ...[...FILTERS, ...I18N_FILTERS].map(({ name }) => name),
    ],
    use: (name) => new RegExp(`\\|${name}\\b`),
  },
}
