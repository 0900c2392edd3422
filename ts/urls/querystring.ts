import { TemplateSyntaxError } from '../errors'
import { urlencode } from '../text/quote'
import { checkTextSize } from '../limits/bounds'
import { entriesOf, listsOf } from '../values/dicts'
import { describe, isMapping, Kind, settledKind, textOf } from '../values/kind'
import { toList } from '../values/lists'
import { str } from '../values/print'

function pairsOf(source: unknown): Iterable<readonly [unknown, unknown]> {
  const kind = settledKind(source)
  if (!isMapping(kind)) {
    throw new TemplateSyntaxError(
      `The positional arguments of 'querystring' must be dicts, but one is ${describe(source)}`,
    )
  }
  return kind === Kind.QueryDict ? listsOf(source as URLSearchParams) : entriesOf(source as object)
}

function textsOf(value: unknown): string[] {
  const items = settledKind(value) === Kind.Str ? undefined : toList(value)
  if (items === undefined) return [str(value)]
  const texts: string[] = []
  let length = 0
  for (const item of items) {
    if (item === null || item === undefined) continue
    const text = str(item)
    checkTextSize((length += text.length))
    texts.push(text)
  }
  return texts
}

/** The text of `{% querystring %}`: the sources merged in order, then the changes. `None` removes a key. */
export function querystring(sources: readonly unknown[], changes: ReadonlyMap<string, unknown>): string {
  const lists = new Map<string, string[]>()
  for (const source of [...sources, changes]) {
    for (const [key, value] of pairsOf(source)) {
      if (settledKind(key) !== Kind.Str) {
        throw new TemplateSyntaxError(`The keys given to 'querystring' must be strings, but one is ${describe(key)}`)
      }
      if (value === null || value === undefined) lists.delete(textOf(key))
      else lists.set(textOf(key), textsOf(value))
    }
  }
  return `?${urlencode(lists)}`
}
