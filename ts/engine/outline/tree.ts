/** A template as a tree of what it reads, binds and refers to. Each tag has described itself: see `syntax/event.rs`. */
import { Event, native, type PackedOutline } from '../../native'
import type { Compiled } from '../../runtime/compiled/compiled'
import type { Registry } from '../../runtime/compiled/registry'
import { plainName } from '../../text/name'

export interface Span {
  readonly start: number
  readonly end: number
}

/** Its span is that of the `{{ }}` or the tag that holds it. */
export interface Use extends Span {
  readonly kind: 'read' | 'test' | 'write' | 'filter' | 'requires' | 'defaults' | 'mayLack' | 'super'
  readonly name: string
}

export interface Body {
  readonly kind: 'body'
  readonly renders: 'always' | 'maybe' | 'otherwise' | 'never'
  readonly binds: readonly string[]
  readonly items: Item[]
}

/** Its span is that of the opening tag. */
export interface Tag extends Span {
  readonly kind: 'tag'
  readonly items: Item[]
  /** Where its end tag ends. */
  closesAt: number
  /** The variable that each name which it binds or passes stands for. */
  aliases?: Map<string, string>
  tolerates?: true
  scopes?: true
  /** The number of the `Site` through which it loads templates. */
  site?: number
  /** It is a library's tag, whose template is always the same. */
  isScript?: true
  /** It renders the first of these that exists. The list is empty if only the render can know. */
  renders?: readonly string[]
  /** The parent's name, or nothing if only the render can know. */
  extends?: readonly string[]
  passes?: readonly string[]
  passesUnknown?: true
  isolates?: true
  /** The content that it and the tags inside it give to the template that it renders. */
  fills?: (Span & { readonly path: string })[]
  definesBlock?: string
  definesPartial?: string
  rendersPartial?: string
  route?: { readonly name: string; readonly args: { keyword: string; text: string | undefined }[] }
  staticFile?: string
  mayBeAbsent?: true
}

export type Item = Use | Body | Tag

export interface Outline {
  readonly items: readonly Item[]
  /** At any depth, in source order. */
  readonly tags: readonly Tag[]
  readonly uses: readonly Use[]
  /** The tag that names the parent. */
  readonly extending: Tag | undefined
  readonly blocks: ReadonlyMap<string, Tag>
  readonly partials: ReadonlyMap<string, Tag>
}

const USES: Partial<Record<Event, Use['kind']>> = {
  [Event.Read]: 'read',
  [Event.Test]: 'test',
  [Event.Write]: 'write',
  [Event.Filter]: 'filter',
  [Event.Requires]: 'requires',
  [Event.Defaults]: 'defaults',
  [Event.MayLack]: 'mayLack',
  [Event.RendersSuper]: 'super',
}

const BODIES: Partial<Record<Event, Body['renders']>> = {
  [Event.MaybeBody]: 'maybe',
  [Event.OtherwiseBody]: 'otherwise',
  [Event.SkippedBody]: 'never',
}

/** Nothing if the tag was given a template itself. */
function templatesOfScript({ functions }: Registry, index: string): string[] {
  const names = [(functions[Number(index)] as { template?: unknown }).template].flat().map(plainName)
  return names.every((name) => typeof name === 'string') ? (names as string[]) : []
}

function describe(tag: Tag, event: Event, names: string[], registry: Registry): unknown {
  switch (event) {
    case Event.Alias: return (tag.aliases ??= new Map()).set(names[0], names[1])
    case Event.Tolerates: return (tag.tolerates = true)
    case Event.Scopes: return (tag.scopes = true)
    case Event.Site: return (tag.site = Number(names[0]))
    case Event.Renders: return (tag.renders = names)
    case Event.RendersForScript:
      return Object.assign(tag, { renders: templatesOfScript(registry, names[0]), isScript: true, isolates: true, passesUnknown: true })
    case Event.Extends: return (tag.extends = names)
    case Event.Passes: return (tag.passes = [...(tag.passes ?? []), ...names])
    case Event.PassesUnknown: return (tag.passesUnknown = true)
    case Event.Isolates: return (tag.isolates = true)
    case Event.DefinesBlock: return (tag.definesBlock = names[0])
    case Event.DefinesPartial: return (tag.definesPartial = names[0])
    case Event.RendersPartial: return (tag.rendersPartial = names[0])
    case Event.Route: return (tag.route = { name: names[0], args: [] })
    case Event.RouteArgument: return tag.route?.args.push({ keyword: names[0], text: names[1] })
    case Event.StaticFile: return (tag.staticFile = names[0])
    case Event.MayBeAbsent: return (tag.mayBeAbsent = true)
  }
}

export function unpackOutline({ numbers, names: joined }: PackedOutline, registry: Registry): Outline {
  const items: Item[] = []
  const tags: Tag[] = []
  const uses: Use[] = []
  const open: { items: Item[] }[] = [{ items }]
  const openTags: Tag[] = []
  let renders: Body['renders'] = 'always'
  for (let at = 0, offset = 0; at < numbers.length; ) {
    const event: Event = numbers[at++]
    const start = numbers[at++]
    const end = numbers[at++]
    const names: string[] = []
    for (let count = numbers[at++]; count > 0; count--) names.push(joined.slice(offset, (offset += numbers[at++])))
    const siblings = open[open.length - 1].items
    const kind = USES[event]
    if (kind !== undefined) {
      for (const name of kind === 'super' ? [''] : names) {
        const use = { kind, name, start, end }
        siblings.push(use)
        uses.push(use)
      }
    } else if (event === Event.Open) {
      const tag: Tag = { kind: 'tag', start, end, closesAt: end, items: [] }
      siblings.push(tag)
      for (const list of [tags, open, openTags]) list.push(tag)
    } else if (event === Event.Close) {
      open.pop()
      ;(openTags.pop() as Tag).closesAt = end
    } else if (event === Event.Body) {
      const body: Body = { kind: 'body', renders, binds: names, items: [] }
      siblings.push(body)
      open.push(body)
      renders = 'always'
    } else if (event === Event.EndBody) open.pop()
    else if (event in BODIES) renders = BODIES[event] as Body['renders']
    else if (event === Event.Fills) {
      const filled = openTags.findLast((tag) => tag.renders !== undefined)
      const filler = openTags[openTags.length - 1]
      if (filled !== undefined) (filled.fills ??= []).push({ path: names[0], start: filler.start, end: filler.end })
    } else describe(openTags[openTags.length - 1], event, names, registry)
  }
  const byName = (role: 'definesBlock' | 'definesPartial'): Map<string, Tag> =>
    new Map(tags.filter((tag) => tag[role] !== undefined).map((tag) => [tag[role] as string, tag]))
  const extending = tags.find((tag) => tag.extends !== undefined)
  return { items, tags, uses, extending, blocks: byName('definesBlock'), partials: byName('definesPartial') }
}

/** The Django language resolves relative names as it parses, and the others when they load them. */
function resolved(outline: Outline, { registry: { frontEnd }, origin }: Compiled): Outline {
  for (const tag of frontEnd === undefined ? [] : outline.tags) {
    for (const role of ['renders', 'extends'] as const) tag[role] &&= tag[role].map((name) => frontEnd?.resolve(name, origin) ?? name)
  }
  return outline
}

const outlines = new WeakMap<Compiled, Outline>()

export function outlineOf(template: Compiled): Outline {
  if (!outlines.has(template)) outlines.set(template, resolved(unpackOutline(native.outline(template.id), template.registry), template))
  return outlines.get(template) as Outline
}

export const bodiesOf = (tag: Tag): Body[] => tag.items.filter((item) => item.kind === 'body')

/** The blocks that are inside no other block or partial. In a child template, these are the ones that override. */
export function outerBlocks(items: readonly Item[]): Tag[] {
  return items.flatMap((item) => {
    if (item.kind === 'body') return outerBlocks(item.items)
    if (item.kind !== 'tag' || item.definesPartial !== undefined) return []
    return item.definesBlock === undefined ? outerBlocks(item.items) : [item]
  })
}

/** The text of a partial, with its opening and end tags, as in Django. */
export function partialSource(template: Compiled, index: number): string {
  const { start, closesAt } = outlineOf(template).partials.get(template.partials[index].name) as Tag
  return template.source.slice(start, closesAt)
}
