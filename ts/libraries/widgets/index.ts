/** `nuages/widgets`: form controls, rendered by ordinary templates. */
import { join } from 'node:path'
import { packageFolder } from '../../loaders/paths'
import { markSafe } from '../../values/html'
import { ATTRIBUTE_NAME, isLeftOut } from '../../values/html-attributes'
import { remember } from '../../filters/remember'
import { Library } from '../library'
import type { TagContext } from '../types'
import type { Renderable, RenderOptions } from '../../runtime/renderable'
import type { SafeString } from '../../text/safe'
import { describe, entriesOf, Kind, kindOf, strKeepingSafe, truthy } from '../../values'
import { isTemporal } from '../../values/kind'
import { dateStandIn } from '../../values/stand-in'
import { type Choices, type Group, groupsOf, isList, itemsOf, textOf } from './choices'
import { flatChoices, hasOwnOptionTemplate } from './flat-select'

export type { Choices }

/** The folder of the widgets' templates. List it last in `dirs`, so that your own can override them. */
export const widgetTemplates: string = join(
  // A bundle in ES module format has no `__dirname`.
  typeof __dirname === 'string' ? join(__dirname, '..', '..', '..') : (packageFolder('nuages') ?? 'node_modules/nuages'),
  'templates',
)

/** Any other key is an HTML attribute, with `_` for `-`. `true` gives a bare name; `false` and `null` give nothing. */
export interface WidgetOptions {
  value?: unknown
  /** A template to use instead of the usual one. */
  template?: string
  /** Attributes whose names are taken as they are. */
  attrs?: Readonly<Record<string, unknown>>
  [attribute: string]: unknown
}

/** What a widget's template gets as `widget`. */
export interface Widget {
  template: string
  name: string
  type: string
  /** `null` if there is none. */
  value: unknown
  /** The format of a value that is a date or a time. */
  format: string | null
  attrs: Record<string, unknown>
  groups: Group[]
}

const INPUT = 'nuages/widgets/input.html'
const SELECT = 'nuages/widgets/select.html'
const DATE_FORMATS = new Map([
  ['date', 'Y-m-d'],
  ['datetime-local', 'Y-m-d\\TH:i:s'],
  ['month', 'Y-m'],
  ['time', 'H:i:s'],
])

/** A name that only an attribute can have, such as `hx-get` or `:class`, is meant as it is written. */
const attributeName = (keyword: string): string => (/[-:.@]/.test(keyword) ? keyword : keyword.replaceAll('_', '-'))

function checkedName(name: string): string {
  if (ATTRIBUTE_NAME.test(name)) return name
  throw new TypeError(`'${name}' cannot be the name of an attribute.`)
}

const nameOfKeyword = remember((keyword) => checkedName(attributeName(keyword)))

function setAttribute(attrs: Record<string, unknown>, name: string, value: unknown): void {
  if (isLeftOut(name, value)) {
    if (Object.hasOwn(attrs, name)) delete attrs[name]
  } else attrs[name] = value === true || typeof value === 'string' ? value : strKeepingSafe(value)
}

/** `attrs` holds the defaults, and is changed. An input's `type` does not stay among them. */
function make(template: string, type: string, name: unknown, options: WidgetOptions, attrs: Record<string, unknown> = {}, takesType = false): Widget {
  if (kindOf(name) !== Kind.Str) throw new TypeError(`A widget's name must be a string, not ${describe(name)}.`)
  if (kindOf(options) !== Kind.Dict) {
    throw new TypeError(`A widget takes its value and attributes by name, not as ${describe(options)}.`)
  }
  const widget: Widget = { template, name: textOf(name), type, value: null, format: null, attrs, groups: [] }
  const set = (key: string, value: unknown): void => {
    if (takesType && key === 'type') widget.type = value === false || (value ?? null) === null ? type : textOf(value)
    else setAttribute(attrs, key, value)
  }
  let exact: object | undefined
  for (const key of Object.keys(options)) {
    const value = options[key]
    if (key === 'attrs') exact = value as object
    else if (key === 'template') widget.template = value ? textOf(value) : template
    else if (key !== 'value') set(nameOfKeyword(key), value)
  }
  if (exact) for (const [key, value] of entriesOf(exact)) set(checkedName(String(key)), value)
  return widget
}

const shown = (value: unknown): unknown => (textOf(value) === '' ? null : strKeepingSafe(value))

/** An `<input>` of any `type`; `text` by default. A password or a file never shows its value. */
export function input(name: string, options: WidgetOptions & { type?: string } = {}): Widget {
  const widget = make(INPUT, 'text', name, options, {}, true)
  const { value } = options
  const kind = widget.type.toLowerCase()
  if (kind === 'password' || kind === 'file') return widget
  const isDate = typeof value === 'object' && isTemporal(kindOf(dateStandIn(value) ?? value))
  widget.format = (isDate && DATE_FORMATS.get(kind)) || null
  widget.value = widget.format === null ? shown(value) : value
  return widget
}

export function textarea(name: string, options: WidgetOptions = {}): Widget {
  const widget = make('nuages/widgets/textarea.html', 'textarea', name, options, { cols: '40', rows: '10' })
  widget.value = shown(options.value)
  return widget
}

/** One box. It is checked unless `value` is `false`, empty or missing. */
export function checkbox(name: string, options: WidgetOptions = {}): Widget {
  const { value } = Object(options) as WidgetOptions
  const text = typeof value === 'boolean' ? null : shown(value)
  const widget = make(INPUT, 'checkbox', name, options, value === true || text !== null ? { checked: true } : {})
  widget.value = text
  return widget
}

/** A select that has no groups yet, and whether it takes several values. */
function bareSelect(name: string, options: WidgetOptions): [widget: Widget, isMultiple: boolean] {
  const widget = make(SELECT, 'select', name, options)
  const isMultiple = truthy(options.multiple ?? widget.attrs.multiple)
  if (!isMultiple) setAttribute(widget.attrs, 'multiple', false)
  return [widget, isMultiple]
}

/** With `multiple`, `value` is a list. */
export function select(name: string, choices: Choices, options: WidgetOptions & { multiple?: boolean } = {}): Widget {
  const [widget, isMultiple] = bareSelect(name, options)
  widget.groups = groupsOf(choices, options.value, isMultiple, undefined)
  return widget
}

/** A select whose groups are made only if a template reads them. */
class FlatSelect {
  readonly #make: () => Group[]
  #groups: Group[] | undefined

  constructor({ template, name, type, value, format, attrs }: Widget, makeGroups: () => Group[]) {
    Object.assign(this, { template, name, type, value, format, attrs })
    this.#make = makeGroups
  }

  get groups(): Group[] {
    return (this.#groups ??= this.#make())
  }
}

function selectTag(context: TagContext, name: string, choices: Choices, options: WidgetOptions = {}): object {
  const [widget, isMultiple] = bareSelect(name, options)
  const items = itemsOf(choices)
  const makeGroups = (): Group[] => groupsOf(items, options.value, isMultiple, undefined)
  const mayBeFlat = !isMultiple && !isList(options.value) && widget.template === SELECT && hasOwnOptionTemplate(context, widgetTemplates)
  const flat = mayBeFlat ? flatChoices(items, options.value) : undefined
  return flat === undefined ? { widget: Object.assign(widget, { groups: makeGroups() }) } : { widget: new FlatSelect(widget, makeGroups), flat }
}

function inputList(type: string, name: string, choices: Choices, options: WidgetOptions): Widget {
  const widget = make('nuages/widgets/input_list.html', type, name, options)
  widget.groups = groupsOf(choices, options.value, type === 'checkbox', textOf(widget.attrs.id) || undefined)
  return widget
}

export function radios(name: string, choices: Choices, options: WidgetOptions = {}): Widget {
  return inputList('radio', name, choices, options)
}

/** `value` is a list. */
export function checkboxes(name: string, choices: Choices, options: WidgetOptions = {}): Widget {
  return inputList('checkbox', name, choices, options)
}

function checked(widget: Widget): Widget {
  if (typeof widget?.template === 'string') return widget
  throw new TypeError(`Expected a widget, such as select() makes, not ${describe(widget)}.`)
}

/** A widget's HTML, outside any template. */
export function renderWidget(
  engine: { getTemplate(name: string): Renderable },
  widget: Widget,
  options?: RenderOptions,
): SafeString {
  return markSafe(engine.getTemplate(checked(widget).template).render({ widget }, options))
}

const ANY_WIDGET = 'nuages/widgets/widget.html'
const AS_ATTRIBUTES = { takesAttributes: true }

/** A tag for each function above, and `{% widget w %}` for a widget that is in the data. */
export const widgets: Library = new Library().inclusionTag('widget', ANY_WIDGET, (widget: Widget) => ({
  widget: checked(widget),
}))

for (const [tag, build] of Object.entries({ input, textarea, checkbox })) {
  widgets.inclusionTag(tag, ANY_WIDGET, (name: string, options: WidgetOptions = {}) => ({
    widget: build(name, options),
  }), AS_ATTRIBUTES)
}
for (const [tag, build] of Object.entries({ radios, checkboxes })) {
  widgets.inclusionTag(tag, ANY_WIDGET, (name: string, choices: Choices, options: WidgetOptions = {}) => ({
    widget: build(name, choices, options),
  }), AS_ATTRIBUTES)
}
widgets.inclusionTag('select', ANY_WIDGET, selectTag, { ...AS_ATTRIBUTES, takesContext: true })
