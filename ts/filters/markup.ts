/** Filters that make HTML of a list's items. */
import { conditionalEscape, htmlOf, markSafe } from '../values/html'
import { SafeString } from '../text/safe'
import { checkDepth, checkTextSize } from '../limits/bounds'
import { isSequence, Kind, settledKind, textOf } from '../values/kind'
import { toList } from '../values/lists'
import { truthy } from '../values/truth'
import { str } from '../values/print'
import { refusal } from './refusal'
import type { FilterState } from './types'

export function join(value: unknown, arg: unknown, { autoescape }: FilterState): unknown {
  if (!autoescape && settledKind(arg) !== Kind.Str) throw refusal('join', 'a string as its argument', arg)
  const separator = autoescape ? htmlOf(arg) : textOf(arg)
  const items = toList(value)
  if (items === undefined) return value
  let text = ''
  for (let at = 0, count = items.length; at < count; at++) {
    const item = items[at]
    // Only escaping turns other items into text.
    if (!autoescape && settledKind(item) !== Kind.Str) return value
    const part = autoescape ? htmlOf(item) : textOf(item)
    text = at === 0 ? part : text + separator + part
    checkTextSize(text.length)
  }
  return new SafeString(text)
}

function listOf(filter: string, value: unknown): readonly unknown[] {
  const items = toList(value)
  if (items === undefined) throw refusal(filter, 'a list', value)
  return items
}

function markEach(filter: string, value: unknown, mark: (item: unknown) => SafeString): SafeString[] {
  let length = 0
  return Array.from(listOf(filter, value), (item) => {
    const marked = mark(item)
    checkTextSize((length += marked.length))
    return marked
  })
}

export const escapeseq = (value: unknown): SafeString[] => markEach('escapeseq', value, conditionalEscape)
export const safeseq = (value: unknown): SafeString[] => markEach('safeseq', value, markSafe)

function isSublist(item: unknown): boolean {
  const kind = settledKind(item)
  return isSequence(kind) || kind === Kind.AsyncIterable
}

export function unorderedList(value: unknown, _arg: unknown, { autoescape }: FilterState): SafeString {
  const show = autoescape ? htmlOf : str
  const lines: string[] = []
  let length = 0
  const write = (line: string): void => {
    checkTextSize((length += line.length + 1))
    lines.push(line)
  }
  const writeItems = (list: unknown, depth: number): void => {
    checkDepth(depth)
    const items = listOf('unordered_list', list)
    const indent = '\t'.repeat(depth)
    for (let at = 0; at < items.length; at++) {
      const label = show(items[at])
      const children = isSublist(items[at + 1]) ? toList(items[++at]) : undefined
      if (truthy(children)) {
        write(`${indent}<li>${label}\n${indent}<ul>`)
        writeItems(children, depth + 1)
        write(`${indent}</ul>\n${indent}</li>`)
      } else {
        write(`${indent}<li>${label}</li>`)
      }
    }
  }
  writeItems(value, 1)
  return new SafeString(lines.join('\n'))
}
