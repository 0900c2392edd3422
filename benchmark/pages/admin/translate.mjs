// Turns the admin's templates into one template in EJS's syntax, as a person would port them for speed: parents, blocks,
// includes and inclusion tags are written in place, and conditions are plain JS. It knows only what those templates use.

const wordsOf = (text) => text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g)
const HAS_BODY = new Set(['block', 'blocktranslate', 'for', 'if', 'with'])
const OPERATORS = { and: '&&', or: '||', not: '!', '==': '===', '!=': '!==', '>': '>' }

function parse(source) {
  const open = [{ body: [] }]
  source.split(/(\{%.*?%\}|\{\{.*?\}\}|\{#.*?#\})/).forEach((piece, index) => {
    const { body } = open.at(-1)
    if (index % 2 === 0) return body.push({ text: piece })
    const [name, ...words] = wordsOf(piece.slice(2, -2))
    if (piece[1] === '{') body.push({ variable: name })
    else if (piece[1] === '%' && name.startsWith('end')) open.pop()
    else if (piece[1] === '%') body.push({ name, words, body: [] })
    if (piece[1] === '%' && HAS_BODY.has(name)) open.push(body.at(-1))
  })
  return open[0].body
}

const blocksIn = (nodes) => nodes.flatMap((node) => [...(node.name === 'block' ? [node] : []), ...blocksIn(node.body ?? [])])

/** Keywords in either spelling: `name=value` or `value as name`. */
const keywordsOf = (words) => (words[1] === 'as' ? [[words[2], words[0]]] : words.map((word) => word.split(/=(.*)/)))

/**
 * `hints` has what a person would know of the data: the last names of paths that are `methods`, `lists`, `dicts` or `markup`.
 * It also has the custom `tags`, each with its `template` if it is an inclusion tag, and whether it `takesContext`.
 */
export function toEmbedded(read, entry, hints) {
  let localCount = 0
  const is = (kind, path) => hints[kind].includes(path.split('.').at(-1))

  function operand(text, scope) {
    if (/^["'\d]/.test(text)) return text
    if (text.startsWith('_(')) return `h.t${text.slice(1)}`
    if (text === 'False' || text === 'True') return text.toLowerCase()
    const [first, ...rest] = text.split('.')
    const path = [scope.locals[first] ?? `${scope.data}.${first}`, ...rest].join('.').replace(/\.(\d+)/g, '[$1]')
    if (rest.at(-1) === 'items' && is('dicts', rest.at(-2))) return `h.entries(${path.slice(0, -'.items'.length)})`
    return is('methods', text) ? `${path}()` : path
  }

  function value(text, scope) {
    const [first, ...filters] = text.match(/(?:"[^"]*"|'[^']*'|[^|])+/g)
    return filters.reduce((code, filter) => {
      const [name, argument] = filter.split(/:(.*)/)
      if (name === 'length') return `${code}.length`
      if (name === 'default') return `(${code} || ${operand(argument, scope)})`
      if (name === 'yesno') return `(${code} ? ${argument.slice(1, -1).split(',', 2).map((word) => `'${word}'`).join(' : ')})`
      return `h.${name}(${code}${argument ? `, ${operand(argument, scope)}` : ''})`
    }, operand(first, scope))
  }

  function condition(words, scope) {
    if (words[1] === 'in') return `${value(words[2], scope)}.includes(${value(words[0], scope)})`
    return words.map((word) => OPERATORS[word] ?? value(word, scope) + (is('lists', word) ? '.length' : '')).join(' ')
  }

  /** Gives the declarations, and the scope that has them. */
  function bind(keywords, scope) {
    const bound = keywords.map(([name, text]) => [name, `local${localCount++}`, value(text, scope)])
    const code = bound.map(([, local, given]) => `<% var ${local} = ${given} %>`).join('')
    return [code, { ...scope, locals: { ...scope.locals, ...Object.fromEntries(bound) } }]
  }

  function store(code, name, scope) {
    scope.locals[name] = `local${localCount++}`
    return `<% var ${scope.locals[name]} = ${code} %>`
  }

  function block(name, scope, depth) {
    const versions = scope.blocks.filter(({ words }) => words[0] === name)
    return depth < versions.length ? nodes(versions[depth].body, { ...scope, parent: () => block(name, scope, depth + 1) }) : ''
  }

  function template(name, scope, blocks = []) {
    const tree = parse(read(name))
    const parent = tree.find((node) => node.name === 'extends')
    const all = [...blocks, ...blocksIn(tree)]
    return parent ? template(parent.words[0].slice(1, -1), scope, all) : nodes(tree, { ...scope, blocks: all })
  }

  function blockTranslate({ words, body }, scope) {
    const keywords = keywordsOf(words.slice(1))
    const [declarations, inner] = bind(keywords, scope)
    const plural = body.findIndex((node) => node.name === 'plural')
    if (plural === -1) return declarations + nodes(body, inner)
    const [one, many] = [body.slice(0, plural), body.slice(plural + 1)].map((part) => nodes(part, inner))
    return `${declarations}<% if (${inner.locals[keywords[0][0]]} === 1) { %>${one}<% } else { %>${many}<% } %>`
  }

  function loop({ words: [name, , list], body }, scope) {
    const [items, index, item] = ['items', 'index', 'item'].map((prefix) => prefix + localCount++)
    const head = `for (var ${index} = 0, ${items} = ${value(list, scope)}; ${index} < ${items}.length; ${index}++) { var ${item} = ${items}[${index}]`
    return `<% ${head} %>${nodes(body, { ...scope, locals: { ...scope.locals, [name]: item } })}<% } %>`
  }

  function url({ words }, scope) {
    const target = words.at(-2) === 'as' ? words.at(-1) : undefined
    const code = `h.url(${(target ? words.slice(0, -2) : words).map((word) => value(word.replace(/^\w+=/, ''), scope))})`
    return target ? store(code, target, scope) : `<%= ${code} %>`
  }

  function custom({ name, words }, scope) {
    const tag = hints.tags[name]
    if (tag === undefined) throw new Error(`The admin's templates use {% ${name} %}, which the benchmark cannot port.`)
    const call = `h.${name}(${tag.takesContext ? 'it' : words.map((word) => value(word, scope))})`
    if (tag.template === undefined) return `<%${tag.isMarkup ? '-' : '='} ${call} %>`
    const data = `data${localCount++}`
    return `<% var ${data} = ${call} %>${template(tag.template, { data, locals: {} })}`
  }

  const tags = {
    load: () => '',
    block: ({ words }, scope) => block(words[0], scope, 0),
    if: ({ words, body }, scope) => `<% if (${condition(words, scope)}) { %>${nodes(body, scope)}<% } %>`,
    elif: ({ words }, scope) => `<% } else if (${condition(words, scope)}) { %>`,
    else: () => '<% } else { %>',
    for: loop,
    with({ words, body }, scope) {
      const [declarations, inner] = bind(keywordsOf(words), scope)
      return declarations + nodes(body, inner)
    },
    include({ words }, scope) {
      const [declarations, inner] = bind(keywordsOf(words.slice(2)), scope)
      return declarations + template(words[0].slice(1, -1), inner)
    },
    url,
    static: ({ words }) => `<%= h.asset(${words[0]}) %>`,
    translate: ({ words }) => `<%- h.t(${words[0]}) %>`,
    blocktranslate: blockTranslate,
    firstof: ({ words }, scope) => `<%= ${words.map((word) => value(word, scope)).join(' || ')} %>`,
    csrf_token: () => '<input type="hidden" name="csrfmiddlewaretoken" value="<%= it.csrf_token %>">',
    csp_nonce_attr: ({ words }, scope) => (words.length > 0 ? `<%- ${value(words[0], scope)}.tags(it.csp_nonce) %>` : 'nonce="<%= it.csp_nonce %>"'),
    now: () => '<%= h.utcOffset() %>',
    get_current_language: ({ words }, scope) => store("'en'", words[1], scope),
    get_current_language_bidi: ({ words }, scope) => store('false', words[1], scope),
    get_current_timezone: ({ words }, scope) => store("'UTC'", words[1], scope),
  }

  function node(each, scope) {
    if (each.text !== undefined) return each.text
    if (each.variable === 'block.super') return scope.parent()
    if (each.variable !== undefined) return `<%${is('markup', each.variable) ? '-' : '='} ${value(each.variable, scope)} %>`
    return (tags[each.name] ?? custom)(each, scope)
  }

  const nodes = (list, scope) => list.map((each) => node(each, scope)).join('')

  return template(entry, { data: 'it', locals: {} })
}
