/** `nuages/widgets`: form controls, rendered by ordinary templates. */
import { join } from 'node:path'
import { packageFolder } from '../../loaders/paths'
import { markSafe } from '../../values/html'
import { Library } from '../library'
import type { Renderable, RenderOptions } from '../../runtime/renderable'
import type { SafeString } from '../../text/safe'
import { describe, entriesOf, Kind, kindOf, strKeepingSafe, truthy } from '../../values'
import { isTemporal } from '../../values/kind'
import { dateStandIn } from '../../values/stand-in'
import { type Choices, type Group, groupsOf, textOf } from './choices'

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

const ATTRIBUTE_NAME = /^[^\s"'<>/=&\p{Cc}]+$/u
const DATE_FORMATS = new Map([
  ['date', 'Y-m-d'],
  ['datetime-local', 'Y-m-d\\TH:i:s'],
  ['month', 'Y-m'],
  ['time', 'H:i:s'],
])

/** A name that only an attribute can have, such as `hx-get` or `:class`, is meant as it is written. */
const attributeName = (keyword: string): string => (/[-:.@]/.test(keyword) ? keyword : keyword.replaceAll('_', '-'))

const BOOLEAN_ATTRIBUTES = new Set(['autofocus', 'checked', 'disabled', 'formnovalidate', 'hidden', 'inert', 'multiple', 'readonly', 'required'])

/** SQLite and MySQL give 0 for false, and a browser takes `disabled="0"` for true. */
const isOff = (name: string, value: unknown): boolean => (value === 0 || value === 0n) && BOOLEAN_ATTRIBUTES.has(name)

function make(file: string, type: string, name: unknown, options: WidgetOptions, defaults: object = {}): Widget {
  if (kindOf(name) !== Kind.Str) throw new TypeError(`A widget's name must be a string, not ${describe(name)}.`)
  if (kindOf(options) !== Kind.Dict) {
    throw new TypeError(`A widget takes its value and attributes by name, not as ${describe(options)}.`)
  }
  const { value: _, template, attrs: exact, ...named } = options
  const hyphenated = Object.entries(named).map(([key, value]) => [attributeName(key), value] as const)
  const attrs: Record<string, unknown> = { ...defaults }
  for (const [key, value] of [...hyphenated, ...entriesOf(exact || {})]) {
    if (!ATTRIBUTE_NAME.test(String(key))) throw new TypeError(`'${String(key)}' cannot be the name of an attribute.`)
    if (value === false || value === null || value === undefined || isOff(String(key), value)) delete attrs[String(key)]
    else attrs[String(key)] = value === true || strKeepingSafe(value)
  }
  const path = template ? textOf(template) : `nuages/widgets/${file}.html`
  return { template: path, name: textOf(name), type, value: null, format: null, attrs, groups: [] }
}

const shown = (value: unknown): unknown => (textOf(value) === '' ? null : strKeepingSafe(value))

/** An `<input>` of any `type`; `text` by default. A password or a file never shows its value. */
export function input(name: string, options: WidgetOptions & { type?: string } = {}): Widget {
  const widget = make('input', 'text', name, options)
  const { type = 'text', ...attrs } = widget.attrs
  const filled = { ...widget, type: textOf(type), attrs }
  const kind = filled.type.toLowerCase()
  if (kind === 'password' || kind === 'file') return filled
  const format = isTemporal(kindOf(dateStandIn(options.value) ?? options.value)) ? DATE_FORMATS.get(kind) : undefined
  return format === undefined ? { ...filled, value: shown(options.value) } : { ...filled, value: options.value, format }
}

export function textarea(name: string, options: WidgetOptions = {}): Widget {
  return { ...make('textarea', 'textarea', name, options, { cols: '40', rows: '10' }), value: shown(options.value) }
}

/** One box. It is checked unless `value` is `false`, empty or missing. */
export function checkbox(name: string, options: WidgetOptions = {}): Widget {
  const { value } = Object(options) as WidgetOptions
  const text = typeof value === 'boolean' ? null : shown(value)
  return {
    ...make('input', 'checkbox', name, options, value === true || text !== null ? { checked: true } : {}),
    value: text,
  }
}

/** With `multiple`, `value` is a list. */
export function select(name: string, choices: Choices, options: WidgetOptions & { multiple?: boolean } = {}): Widget {
  const widget = make('select', 'select', name, options)
  const isMultiple = truthy(options.multiple ?? widget.attrs.multiple)
  if (!isMultiple) delete widget.attrs.multiple
  return { ...widget, groups: groupsOf(choices, options.value, isMultiple, undefined) }
}

function inputList(type: string, name: string, choices: Choices, options: WidgetOptions): Widget {
  const widget = make('input_list', type, name, options)
  return {
    ...widget,
    groups: groupsOf(choices, options.value, type === 'checkbox', textOf(widget.attrs.id) || undefined),
  }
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
for (const [tag, build] of Object.entries({ select, radios, checkboxes })) {
  widgets.inclusionTag(tag, ANY_WIDGET, (name: string, choices: Choices, options: WidgetOptions = {}) => ({
    widget: build(name, choices, options),
  }), AS_ATTRIBUTES)
}
