/** Filters that choose between a few results. */
import { Kind, settledKind, textOf } from '../values/kind'
import { lengthOf } from '../values/lists'
import { truthy } from '../values/truth'
import { toFloat } from '../values/numbers'
import { refusal } from './refusal'
import { remember } from './remember'
import type { FilterState } from './types'

export function defaultIfFalse(value: unknown, fallback: unknown): unknown {
  return truthy(value) ? value : fallback
}

export function defaultIfNone(value: unknown, fallback: unknown): unknown {
  return settledKind(value) === Kind.None ? fallback : value
}

const wordsOf = remember((text): readonly string[] => text.split(',', 4))

export function yesno(value: unknown, arg: unknown, state: FilterState): unknown {
  const choices = arg ?? state.language.gettext('yes,no,maybe')
  if (settledKind(choices) !== Kind.Str) throw refusal('yesno', 'a string such as "yes,no" as its argument', arg)
  const words = wordsOf(textOf(choices))
  if (words.length < 2) return value
  if (value === null || value === undefined) return words[words.length === 3 ? 2 : 1]
  return truthy(value) ? words[0] : words[1]
}

export function pluralize(value: unknown, arg: unknown = 's'): string {
  if (settledKind(arg) !== Kind.Str) throw refusal('pluralize', 'a string such as "y,ies" as its argument', arg)
  const suffixes = wordsOf(textOf(arg))
  if (suffixes.length > 2) return ''
  const number = toFloat(value)
  if (number === 'OverflowError') throw refusal('pluralize', 'a number that fits a float', value)
  const count = number === 'TypeError' ? lengthOf(value) : number
  if (typeof count !== 'number') return ''
  return suffixes.at(count === 1 ? -2 : -1) ?? ''
}
