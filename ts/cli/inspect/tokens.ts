/** Splits generated JS into tokens, and nests them by their brackets. */

export interface Group {
  readonly open: string
  readonly items: Item[]
}

export type Item = string | Group

export const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' }

const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\x60(?:\\.|[^\x60\\])*\x60`
const NUMBER = String.raw`0[xob][\da-fA-F]+n?|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?n?`
const OPERATOR = String.raw`\.\.\.|=>|\?\.(?!\d)|\+\+|--|[=!]==?|(?:>>>|<<|>>|\*\*|&&|\|\||\?\?|[-+*/%&|^<>])=?`
const TOKEN = new RegExp(String.raw`\s*(//.*|${STRING}|${NUMBER}|#?[\w$]+|${OPERATOR}|\S)`, 'y')
const REGEX = /\s*(\/(?![/*])(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+\/[a-z]*)/y

const KEYWORDS = new Set(
  'await case catch const delete do else finally for if in instanceof let new of return switch throw try typeof var void while yield'.split(' '),
)

/** Whether the item at `index` ends a value, so that an operator after it is binary and a bracket is a call. */
export function endsValue(items: readonly Item[], index: number): boolean {
  const item = items[index]
  if (item === undefined) return false
  if (typeof item !== 'string') return true
  if (item === '++' || item === '--') return endsValue(items, index - 1)
  if (KEYWORDS.has(item)) return items[index - 1] === '.' || items[index - 1] === '?.'
  return /^(?:[\w$#"'`]|\.\d|\/.+\/)/.test(item)
}

export function parseItems(code: string): Item[] {
  const open: Group[] = [{ open: '', items: [] }]
  for (let at = 0; ; ) {
    const group = open[open.length - 1]
    REGEX.lastIndex = TOKEN.lastIndex = at
    const match = (endsValue(group.items, group.items.length - 1) ? null : REGEX.exec(code)) ?? TOKEN.exec(code)
    if (match === null) return open[0].items
    at += match[0].length
    const token = match[1]
    if (Object.hasOwn(CLOSERS, token)) {
      const inner = { open: token, items: [] }
      group.items.push(inner)
      open.push(inner)
    } else if (token === CLOSERS[group.open]) {
      open.pop()
    } else if (!token.startsWith('//')) {
      group.items.push(token)
    }
  }
}
