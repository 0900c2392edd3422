/** Finds `true`, `false` and `null`, which the Django language takes for variables. */
import { JS_WORDS } from '../engine/outline/analyze'
import { bodiesOf, type Outline } from '../engine/outline/tree'

export interface JsWord {
  readonly message: string
  readonly start: number
  readonly end: number
}

/** Where `word` stands as a variable in the tag at `start`: in no string, and as no key, member or filter. */
function locate(source: string, start: number, word: string): number {
  const pattern = new RegExp(String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?<![\w.|])(${word})(?![\w.=])|([%}]\})`, 'g')
  pattern.lastIndex = start
  for (const match of source.matchAll(pattern)) {
    if (match[1] !== undefined) return match.index
    if (match[2] !== undefined) break
  }
  return start
}

/** A template that gives one of the words a value means that variable. Under `jsValues` they are no variables. */
export function jsWordsIn(source: string, { tags, uses }: Outline): JsWord[] {
  if (!/\b(?:true|false|null)\b/.test(source)) return []
  const written = uses.filter(({ kind }) => kind === 'write').map(({ name }) => name)
  const bound = new Set([...written, ...tags.flatMap(bodiesOf).flatMap(({ binds }) => binds)])
  return uses.flatMap((item) => {
    if ((item.kind !== 'read' && item.kind !== 'test') || !JS_WORDS.has(item.name) || bound.has(item.name)) return []
    const start = locate(source, item.start, item.name)
    const advice = `Write ${JS_WORDS.get(item.name)}, or turn on the engine's jsValues option.`
    return { message: `'${item.name}' is read as a variable, not as a constant. ${advice}`, start, end: start + item.name.length }
  })
}
