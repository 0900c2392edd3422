// Reading Rust sources. They are formatted by rustfmt, so a few patterns do; whatever they do not fit is an error.
import { readdirSync, readFileSync } from 'node:fs'
import { join, sep } from 'node:path'

export class ContractError extends Error {}

/** The text of each file, by its path from `folder`. */
export function sourcesIn(folder, extension) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(extension))
  const entries = paths.map((path) => [path.replaceAll(sep, '/'), readFileSync(join(folder, path), 'utf8').replaceAll('\r\n', '\n')])
  return new Map(entries.sort(([a], [b]) => (a < b ? -1 : 1)))
}

export const lineAt = (text, offset) => text.slice(0, offset).split('\n').length

/** Turns `///` lines into one JSDoc line. */
export function docOf(lines = '', indent = '') {
  const text = Array.from(lines.matchAll(/\/\/\/ ?(.*)/g), ([, line]) => line).join(' ').replaceAll('*/', '*\\/')
  return text && `${indent}/** ${text} */\n`
}

/** A pattern for the comments and attributes above an item. */
export const ABOVE = String.raw`(?:[ \t]*(?:\/\/|#\[).*\n)*`

const COMMENT = String.raw`\/\/.*|\/\*[^]*?\*\/`
const CHARACTER = String.raw`'(?:\\.|[^\\'])'`
const STRING = String.raw`\br(?<hashes>#*)"(?<raw>[^]*?)"\k<hashes>|"(?<plain>(?:\\[^]|[^\\"])*)"`

/** The contents of each string literal outside the tests, with its offset. */
export function* stringsIn(text) {
  const [code] = text.split(/^#\[cfg\(test\)\]\nmod \w+ \{/m)
  for (const { groups, index } of code.matchAll(new RegExp(`${COMMENT}|${CHARACTER}|${STRING}`, 'g'))) {
    const contents = groups.raw ?? groups.plain
    if (contents !== undefined) yield { contents, index }
  }
}

/** Splits at the commas that no bracket holds. */
export function splitList(text) {
  const items = ['']
  let depth = 0
  for (const character of text) {
    depth += Number('<(['.includes(character)) - Number('>)]'.includes(character))
    if (character === ',' && depth === 0) items.push('')
    else items[items.length - 1] += character
  }
  return items.map((item) => item.trim()).filter((item) => item !== '')
}
