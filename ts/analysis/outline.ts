/** A template as a tree of what it reads, binds and refers to. */
import { addon } from '../native/binding'
import type { Compiled } from '../runtime/compiled/compiled'
import { SimpleTag } from '../libraries/simple-tag'

const native = addon as {
  outline(template: number): { numbers: Uint32Array; names: string }
  references(template: number): (Omit<Reference, 'role'> & { tag?: string })[]
  brokenTags(source: string, multilineTags: boolean): [start: number, end: number][]
}

export const { brokenTags } = native

/** `syntax/outline.rs` says what each means. */
const enum Event { Open, Close, Body, EndBody, Read, Test, Write, Filter, Name, Pass, Isolate, Alias, Script }

/** A tag that names a block, a partial or a template. */
export interface Reference {
  readonly role: string
  readonly name: string
  readonly start: number
  readonly end: number
  /** It is inside a block or a partial. */
  readonly isNested: boolean
}

export interface Use {
  readonly kind: 'read' | 'test' | 'write' | 'filter'
  readonly name: string
  /** Where its tag or its `{{` starts. */
  readonly start: number
}

export interface Body {
  readonly kind: 'body'
  /** Where the tag or clause that begins it starts. */
  readonly start: number
  readonly binds: readonly string[]
  readonly items: Item[]
}

export interface Tag {
  readonly kind: 'tag'
  /** A built-in tag's name; for a library's, `inclusion`, `simple` or `custom`. */
  role: string
  readonly items: Item[]
  /** The block, partial or quoted template that it names. */
  target?: string
  /** The names that an include passes. An inline partial has an empty list. */
  passes?: readonly string[]
  isolates?: boolean
  /** The variable that each `name=variable` stands for. */
  aliases?: Map<string, string>
}

export type Item = Use | Body | Tag

export interface Outline {
  readonly items: readonly Item[]
  readonly extends: Tag | undefined
  readonly blocks: ReadonlyMap<string, Tag>
  readonly partials: ReadonlyMap<string, Tag>
}

const USES = ['read', 'test', 'write', 'filter'] as const
const outlines = new WeakMap<Compiled, Outline>()

function describeScript(template: Compiled, index: string): Pick<Tag, 'role' | 'target'> {
  const script = template.registry.functions[Number(index)]
  if (!(script instanceof SimpleTag)) return { role: 'custom' }
  return { role: script.declaration.kind, target: typeof script.template === 'string' ? script.template : undefined }
}

/** Much quicker than a whole outline. */
export function referencesOf(template: Compiled): Reference[] {
  return native.references(template.id).flatMap(({ tag, name, start, end, isNested }) => {
    const { role, target } = tag ? { role: tag, target: name } : describeScript(template, name)
    return target === undefined ? [] : { role, name: target, start, end, isNested }
  })
}

function build(template: Compiled): Outline {
  const { numbers, names: joined } = native.outline(template.id)
  const items: Item[] = []
  const tags: Tag[] = []
  const open: { items: Item[] }[] = [{ items }]
  for (let at = 0, offset = 0; at < numbers.length; ) {
    const event: Event = numbers[at++]
    const start = numbers[at++]
    const names: string[] = []
    for (let count = numbers[at++]; count > 0; count--) names.push(joined.slice(offset, (offset += numbers[at++])))
    // The events that describe a tag come while it is the innermost thing open.
    const inner = open[open.length - 1] as Tag
    switch (event) {
      case Event.Open:
        tags.push({ kind: 'tag', role: names[0], items: [] })
        inner.items.push(tags[tags.length - 1])
        open.push(tags[tags.length - 1])
        break
      case Event.Body: {
        const body: Body = { kind: 'body', start, binds: names, items: [] }
        inner.items.push(body)
        open.push(body)
        break
      }
      case Event.Close:
      case Event.EndBody:
        open.pop()
        break
      case Event.Name:
        inner.target = names[0]
        break
      case Event.Pass:
        inner.passes = names
        break
      case Event.Isolate:
        inner.isolates = true
        break
      case Event.Alias:
        ;(inner.aliases ??= new Map()).set(names[0], names[1])
        break
      case Event.Script:
        Object.assign(inner, describeScript(template, names[0]))
        break
      default:
        inner.items.push({ kind: USES[event - Event.Read], name: names[0], start })
    }
  }
  const named = (role: string) => new Map(tags.filter((tag) => tag.role === role).map((tag) => [tag.target ?? '', tag]))
  const parent = tags[0]?.role === 'extends' ? tags[0] : undefined
  return { items, extends: parent, blocks: named('block'), partials: named('partialdef') }
}

export function outlineOf(template: Compiled): Outline {
  if (!outlines.has(template)) outlines.set(template, build(template))
  return outlines.get(template) as Outline
}

export const bodiesOf = (tag: Tag): Body[] => tag.items.filter((item) => item.kind === 'body')

/** The blocks that are inside no other block or partial. In a child template, these are the ones that override. */
export function outerBlocks(items: readonly Item[]): Tag[] {
  return items.flatMap((item) => {
    if (item.kind === 'body') return outerBlocks(item.items)
    if (item.kind !== 'tag' || item.role === 'partialdef') return []
    return item.role === 'block' ? [item] : outerBlocks(item.items)
  })
}
