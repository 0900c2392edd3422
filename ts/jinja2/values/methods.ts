/** The methods of each Python type. */
import { isSafe } from '../../text/safe'
import { isTemporal, Kind } from '../../values/kind'
import { pythonMembers } from '../../values/python-members'
import { DICT_METHODS, LIST_METHODS, QUERY_METHODS, TUPLE_METHODS } from './container-methods'
import { type Builtin, METHODS, type Methods, methodsFrom } from './objects'
import type { Definition, Definitions } from './signature'
import { strftime } from './strftime'
import { MARKUP_METHODS, STRING_METHODS } from './string-methods'
import { string } from './strings'

const bitLength = (int: number | bigint): number => (Number(int) === 0 ? 0 : BigInt(int).toString(2).replace('-', '').length)

function ownMethods(kind: Kind): Definitions {
  if (isTemporal(kind)) return { strftime: ['format', (value: unknown, format: unknown) => strftime(value, string(format))] }
  if (kind === Kind.Int || kind === Kind.Bool) return { bit_length: ['', bitLength] }
  const tables: Partial<Record<Kind, Definitions>> = {
    [Kind.Str]: STRING_METHODS,
    [Kind.List]: LIST_METHODS,
    [Kind.Tuple]: TUPLE_METHODS,
    [Kind.Dict]: DICT_METHODS,
    [Kind.QueryDict]: QUERY_METHODS,
  }
  return tables[kind] ?? {}
}

/** Django's templates have the methods that take no arguments. */
function tableFor(kind: Kind): Methods {
  const shared = Array.from(pythonMembers(kind)).filter(([, member]) => member.isMethod)
  const rows = shared.map(([name, member]): [string, Definition] => [name, ['', (owner: unknown) => member.get(owner, kind)]])
  return methodsFrom({ ...Object.fromEntries(rows), ...ownMethods(kind) })
}

const tables: (Methods | undefined)[] = []
let ofMarkup: Methods | undefined

export function pythonMethod(owner: unknown, kind: Kind, name: string): Builtin | undefined {
  if (kind === Kind.Object) return (owner as { [METHODS]?: Methods })[METHODS]?.get(name)
  if (kind === Kind.Str && isSafe(owner)) return (ofMarkup ??= methodsFrom(MARKUP_METHODS)).get(name)
  return (tables[kind] ??= tableFor(kind)).get(name)
}
