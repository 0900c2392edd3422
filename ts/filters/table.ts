/** The built-in filters that walk or return users' objects. The others run in Rust. */
import { add } from './add'
import { defaultIfFalse, defaultIfNone, pluralize, yesno } from './choices'
import { dictsort, dictsortreversed } from './dictsort'
import { jsonScript } from './json-script'
import { escapeseq, join, safeseq, unorderedList } from './markup'
import { pprint } from './pprint'
import { first, last, length, makeList, random, slice } from './sequences'
import type { BuiltinFilter } from './types'

export { pformat } from './pprint'
export type { BuiltinFilter, FilterState } from './types'

export const FILTERS: readonly BuiltinFilter[] = [
  { name: 'add', arity: 'required', run: add },
  { name: 'default', arity: 'required', run: defaultIfFalse },
  { name: 'default_if_none', arity: 'required', run: defaultIfNone },
  { name: 'dictsort', arity: 'required', readsNames: true, run: dictsort },
  { name: 'dictsortreversed', arity: 'required', readsNames: true, run: dictsortreversed },
  { name: 'escapeseq', arity: 'none', isSafe: true, run: escapeseq },
  { name: 'first', arity: 'none', run: first },
  { name: 'join', arity: 'required', isSafe: true, run: join },
  { name: 'json_script', arity: 'optional', isSafe: true, readsNames: true, run: jsonScript },
  { name: 'last', arity: 'none', isSafe: true, run: last },
  { name: 'length', arity: 'none', run: length },
  { name: 'make_list', arity: 'none', run: makeList },
  { name: 'pluralize', arity: 'optional', run: pluralize },
  { name: 'pprint', arity: 'none', isSafe: true, run: pprint },
  { name: 'random', arity: 'none', isSafe: true, run: random },
  { name: 'safeseq', arity: 'none', isSafe: true, run: safeseq },
  { name: 'slice', arity: 'required', isSafe: true, run: slice },
  { name: 'unordered_list', arity: 'none', isSafe: true, run: unorderedList },
  { name: 'yesno', arity: 'optional', run: yesno },
]
