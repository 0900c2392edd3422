/** Makes a case, without its answer, from a seed. docs/language/differences.md says what is left out. */
import { MAKERS, ZONES } from './data.mjs'
import { Expressions, LOCALS } from './expressions.mjs'
import { Random } from './random.mjs'
import { CONTAINERS, LEAVES } from './tags.mjs'

const LOAD = '{% load cache humanize i18n l10n static tz %}'
const TEXTS = ['a', 'b', '-', ' ', '\n', '<p> ', ' </p>', '&', 'é', '😀', '"', '\\', '`${a}`', '} ', '%']
const DEEPEST = 3

/** The state of one template while it is being written. */
class Source {
  cycles = []
  partials = []
  isInBlock = false
  #unusedBlocks = ['a', 'b', 'c', 'd']
  #depth

  constructor(project, depth) {
    this.project = project
    this.#depth = depth
  }

  text() {
    return this.project.r.pick(TEXTS)
  }

  language() {
    return this.project.r.word(this.project.languages)
  }

  /** The name of a variable that holds `value`. */
  constant(value) {
    const { data } = this.project.e
    const name = `name${Object.keys(data).length}`
    data[name] = value
    return name
  }

  body(most = 3) {
    const { r, e } = this.project
    this.#depth++
    const nests = () => this.#depth <= DEEPEST && r.chance(0.7 / this.#depth)
    const nodes = r.several(1, most, () => (nests() ? r.pick(CONTAINERS)(this, e, r) : this.leaf()))
    this.#depth--
    return nodes.join('')
  }

  leaf() {
    const { r, e } = this.project
    return r.pick(LEAVES)(this, e, r)
  }

  block() {
    const { r } = this.project
    const [name] = this.#unusedBlocks.splice(r.between(0, this.#unusedBlocks.length - 1), 1)
    if (name === undefined) return ''
    const { isInBlock } = this
    this.isInBlock = this.inherits || r.chance(0.05)
    const body = this.body() + r.maybe(this.inherits ? 0.5 : 0, () => this.superCall())
    this.isInBlock = isInBlock
    return `{% block ${name} %}${body}{% endblock${r.maybe(0.2, () => ` ${name}`)} %}`
  }

  superCall() {
    const { r, e } = this.project
    return e.hasSuper ? `{{ block.super${r.maybe(0.2, () => r.word('|upper |length |escape'))} }}` : ''
  }

  /** Only a finished template is included, so none includes itself. */
  includable() {
    const { r, finished } = this.project
    if (finished.length > 0 && r.chance(0.4)) return r.pick(finished)
    return this.#depth > DEEPEST ? undefined : this.project.add(this.#depth, r.chance(0.15) ? 1 : 0)
  }
}

/** The templates of one case. */
class Project {
  templates = {}
  finished = []

  constructor(r, languages, hasSuper) {
    this.r = r
    this.e = new Expressions(r, hasSuper)
    this.languages = languages
  }

  write(depth, ancestors, isParent = false) {
    const { r } = this
    const source = Object.assign(new Source(this, depth), { inherits: ancestors > 0 })
    if (ancestors === 0 && !isParent) return { source, text: LOAD + source.body(depth === 0 ? 5 : 3) }
    const parent = ancestors > 0 && this.add(depth, ancestors - 1, true)
    const head = parent ? `{% extends ${r.chance(0.7) ? `"${parent}"` : source.constant(parent)} %}` : ''
    return { source, text: head + LOAD + r.several(1, 3, () => source.block() + source.body(1)).join('') }
  }

  add(depth, ancestors, isParent = false) {
    const earlier = Object.keys(this.templates).length
    const { source, text } = this.write(depth, ancestors, isParent)
    const name = `t${Object.keys(this.templates).length}`
    this.templates[name] = text
    // Whether two includes share an ifchanged depends on Django's loader.
    if (Object.values(this.templates).slice(earlier).join().includes('ifchanged')) return name
    this.finished.push(name, ...source.partials.map((partial) => `${name}#${partial}`))
    return name
  }
}

const STRAYS = [
  ...`{% %} {{ }} {# #} | : . , = " ' \\ _ ( ) - as in not and with only silent reversed from 1 x é`.split(' '),
  ...'else empty endif endfor endblock endwith plural verbatim endverbatim comment'
    .split(' ')
    .map((tag) => `{% ${tag} %}`),
  ' ',
  '\n',
  '\t',
  '\u00a0',
  '',
]

/**
 * Drops, repeats, replaces or adds one token. A relative name keeps its quotes, or Django would read a variable. A language's
 * code stays whole.
 */
function damage(r, template) {
  const tokens = template.match(/"\.\/[\w#]+" |(?<=language )"[\w-]+"|\{[{%#]|[}%#]\}|\w+|[^]/gu)
  const at = r.between(0, tokens.length - 1)
  const stray = r.pick(STRAYS)
  tokens[at] = r.pick(['', stray, tokens[at] + stray, `${tokens[at]} ${stray} `, `${tokens[at]} ${tokens[at]}`])
  // Django prints `block` as its tree of nodes, and refuses an argument to these filters only when it renders them.
  return tokens
    .join('')
    .replace(/['"](?="\.\/)/g, '')
    .replace(/\bblock(?=\s*(?:\}\}|\|))/g, 'block.name')
    .replace(/\b(linebreaks|linebreaksbr|linenumbers|urlize|unordered_list):/g, '$1|default:')
}

function mainTemplate(project, share) {
  const { r, e } = project
  if (share < 0.3) return LOAD + r.several(1, 3, () => `{{ ${e.chain()} }}`).join('|')
  if (share < 0.35) return `${LOAD}{% if ${e.condition()} %}yes{% else %}no{% endif %}`
  if (share < 0.75) return `${project.write(0, 0).text}{{ x }}{{ y }}{{ z }}`
  if (share < 0.9) return project.write(1, r.between(1, 3)).text
  return LOAD + damage(r, `${project.write(1, 0).text.slice(LOAD.length)}.`)
}

/** `json_script` gets no instance, `dictsort` no NaN, and a plural no negative decimal. */
function withoutKnownDifferences(data, source) {
  return JSON.parse(JSON.stringify(data), (_, value) => {
    if (value?.['@float'] === 'NaN' && source.includes('dictsort')) return 0.5
    if (value?.['@decimal']?.startsWith('-') && / count n=number/.test(source)) return { '@decimal': value['@decimal'].slice(1) }
    if (!source.includes('json_script') || value?.['@instance'] === undefined) return value
    // In a dict, Python would print a method with its address.
    return Object.fromEntries(Object.entries(value['@instance']).filter(([, field]) => field?.['@function'] === undefined))
  })
}

/** Languages other than English need Django's own catalogs, for the names of months and the like. */
export function generate(seed, languages = 'en') {
  const r = new Random(seed)
  const share = r.fraction()
  const project = new Project(r, languages, share > 0.6)
  const template = mainTemplate(project, share)
  const { data } = project.e
  for (const name of LOCALS.split(' ')) if (r.chance(0.5)) data[name] = MAKERS.any(r)
  const sometimes = (probability, key, value) => (r.chance(probability) ? { [key]: value } : {})
  const options = {
    ...sometimes(0.25, 'autoescape', false),
    ...sometimes(0.2, 'stringIfInvalid', r.word('INVALID <%s> 0')),
    ...sometimes(0.25, 'useThousandSeparator', true),
    ...sometimes(0.25, 'timeZone', r.word(ZONES)),
  }
  const render = { ...sometimes(0.3, 'language', r.word(languages)), ...sometimes(0.2, 'timeZone', r.word(ZONES)) }
  const given = withoutKnownDifferences(data, [template, ...Object.values(project.templates)].join())
  return { name: `seed ${seed}`, template, templates: project.templates, data: given, options, render }
}
