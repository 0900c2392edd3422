/** Lays generated JS out for reading. It changes only white space, and leaves out empty statements. */
import { CLOSERS, endsValue, type Group, type Item, parseItems } from './tokens'

/** Gives a comment for the end of a statement's line, if it has one. */
export type Annotate = (statement: string) => string | undefined

const INDENT = '  '
const HEADS = new Set<Item | undefined>(['if', 'for', 'while', 'switch', 'catch'])
const BEFORE_BLOCK = new Set<Item | undefined>(['else', 'try', 'catch', 'finally', 'do', '=>'])
const AFTER_BLOCK = new Set<Item | undefined>(['else', 'catch', 'finally'])
const PREFIXES = new Set<Item>(['!', '~', '+', '-', '++', '--', '...'])

const isGroup = (item: Item | undefined, open: string): item is Group => typeof item === 'object' && item.open === open
const isLabel = (items: readonly Item[]): boolean => items.length === 2 && items[1] === ':'
const isCase = ([first]: readonly Item[]): boolean => first === 'case' || first === 'default'

/** Whether the item at `index` is a `{}` of statements, rather than an object. */
const isBlock = (items: readonly Item[], index: number): boolean =>
  isGroup(items[index], '{') && (BEFORE_BLOCK.has(items[index - 1]) || isGroup(items[index - 1], '('))

/** Whether a value ends at `index`. The brackets of `if (…)` do not end one. */
const isValueEnd = (items: readonly Item[], index: number): boolean =>
  endsValue(items, index) && !(isGroup(items[index], '(') && HEADS.has(items[index - 1]) && !endsValue(items, index - 1))

function splitAtCommas(items: readonly Item[]): Item[][] {
  const parts: Item[][] = [[]]
  for (const item of items) {
    if (item === ',') parts.push([])
    else parts[parts.length - 1].push(item)
  }
  return parts
}

function splitStatements(items: readonly Item[]): Item[][] {
  const statements: Item[][] = []
  let current: Item[] = []
  items.forEach((item, index) => {
    const isBare = isGroup(item, '{') && (current.length === 0 || isLabel(current))
    current.push(item)
    const endsBlock = isBare || (isBlock(items, index) && !current.includes('function') && !current.includes('=>'))
    const endsCase = item === ':' && isCase(current) && !current.includes('?')
    if (item !== ';' && !endsCase && !(endsBlock && !AFTER_BLOCK.has(items[index + 1]))) return
    if (current.length > 1 || item !== ';') statements.push(current)
    current = []
  })
  return current.length > 0 ? [...statements, current] : statements
}

function hasSpaceBefore(items: readonly Item[], index: number, isConditional: boolean): boolean {
  const [previous, item] = [items[index - 1], items[index]]
  if (index === 0 || item === ',' || item === ';' || item === '?.' || previous === '.' || previous === '?.') return false
  if (item === '.') return typeof previous === 'string' && /^\d+$/.test(previous)
  if (item === ':') return isConditional
  if (item === '*' && (previous === 'function' || previous === 'yield')) return false
  if (item === '++' || item === '--') return !isValueEnd(items, index - 1)
  if (PREFIXES.has(previous) && !isValueEnd(items, index - 2)) return item === previous && item !== '!'
  return isGroup(item, '(') || isGroup(item, '[') ? previous === 'function' || !isValueEnd(items, index - 1) : true
}

class Formatter {
  constructor(private readonly annotate: Annotate) {}

  statements(items: readonly Item[], outerIndent: string): string {
    const statements = splitStatements(items)
    const hasCases = statements.some(isCase)
    const lines = statements.map((statement) => {
      const indent = hasCases && !isCase(statement) ? outerIndent + INDENT : outerIndent
      const text = this.#statement(statement, indent)
      const comment = this.annotate(text)
      return `${indent}${text}${comment === undefined ? '' : ` // ${comment}`}\n`
    })
    return lines.join('')
  }

  #statement(items: readonly Item[], indent: string): string {
    const last = items[items.length - 1]
    if (isGroup(last, '{') && (items.length === 1 || isLabel(items.slice(0, -1)))) {
      return (items.length === 1 ? '' : `${items[0]}: `) + this.#block(last, indent)
    }
    if (indent !== '' || items[0] !== 'const') return this.#line(items, indent)
    return splitAtCommas(items).map((part) => this.#line(part, INDENT)).join(`,\n${INDENT}`)
  }

  #block({ items }: Group, indent: string): string {
    return items.length === 0 ? '{}' : `{\n${this.statements(items, indent + INDENT)}${indent}}`
  }

  #line(items: readonly Item[], indent: string): string {
    let text = ''
    let openConditionals = 0
    items.forEach((item, index) => {
      if (hasSpaceBefore(items, index, openConditionals > 0)) text += ' '
      if (item === '?') openConditionals++
      if (item === ':' && openConditionals > 0) openConditionals--
      text += typeof item === 'string' ? item : isBlock(items, index) ? this.#block(item, indent) : this.#group(item, indent)
    })
    return text
  }

  /** An array or an object that holds a function has a line for each member. */
  #group({ open, items }: Group, indent: string): string {
    if (open === '(' || items.length === 0) return open + this.#line(items, indent) + CLOSERS[open]
    const inner = indent + INDENT
    const members = splitAtCommas(items).map((member) => this.#line(member, inner))
    if (members.some((member) => member.includes('\n'))) return `${open}\n${inner}${members.join(`,\n${inner}`)}\n${indent}${CLOSERS[open]}`
    return open === '{' ? `{ ${members.join(', ')} }` : `[${members.join(', ')}]`
  }
}

export const formatCode = (code: string, annotate: Annotate = () => undefined): string =>
  new Formatter(annotate).statements(parseItems(code), '')
