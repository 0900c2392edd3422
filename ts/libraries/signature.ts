/** The parameters of a tag's function, as `tags/parameters.rs` takes them. */

const HEAD = /^(?:async\b\s*)?(?:([\p{ID_Start}$_][\p{ID_Continue}$]*)\s*=>|[^("'`[{]*\()/u
/** A comment, a quoted text, or one character. */
const PIECE = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|`(?:[^`\\]|\\[^])*`|[^]/g
const NAMED = /^([\p{ID_Start}$_][\p{ID_Continue}$]*)\s*(?:=\s*([^]+))?$/u
const PRIMITIVE = /^(?:["'`]|[-+!]?\.?\d|(?:true|false)$)/

/** The text of each parameter; nothing for a function whose source does not show them. */
function parameterTexts(source: string): string[] {
  const head = HEAD.exec(source)
  if (head === null) return []
  if (head[1] !== undefined) return [head[1]]
  const texts = ['']
  let depth = 0
  for (const [piece] of source.slice(head[0].length).matchAll(PIECE)) {
    if (piece === ')' && depth === 0) return texts.map((text) => text.trim()).filter((text) => text !== '')
    if ('([{'.includes(piece)) depth++
    else if (')]}'.includes(piece)) depth--
    if (piece === ',' && depth === 0) texts.push('')
    else if (!/^\/[/*]/.test(piece)) texts[texts.length - 1] += piece
  }
  return []
}

/** `options.options` and the like show that a keyword of the parameter's own name is meant to arrive inside it. */
function isUsedAsKeywords(source: string, name: string): boolean {
  const word = name.replaceAll('$', '\\$&')
  return new RegExp(String.raw`(?:\b${word}\??\.|\b${word}\b[^{}]*\}\s*=\s*)${word}\b`).test(source)
}

/**
 * For a tag with no `params`, what its source says of the parameters after the first `skipped`: `name`, or `name=` if its
 * default shows that it is for no object of keywords, or empty text if it is for one or has no name.
 */
export function inferParameters(source: string, skipped: number): string[] {
  return parameterTexts(source).slice(skipped).map((text) => {
    const [, name, fallback = ''] = NAMED.exec(text) ?? []
    if (name === undefined || fallback.startsWith('{')) return ''
    return PRIMITIVE.test(fallback) ? `${name}=` : isUsedAsKeywords(source, name) ? '' : name
  })
}

/** Throws unless each of `params` is a name, `*name`, `**name` or a last `...name`. */
export function checkParameters(params: readonly string[]): void {
  const refuse = (fault: string): never => {
    throw new TypeError(`A tag's params [${params.join(', ')}] ${fault}.`)
  }
  const names = params.map((param) => param.replace(/^(?:\*\*?|\.\.\.)/, ''))
  if (names.some((name) => name === '' || name.startsWith('*'))) refuse('need a name after each *, ** or ...')
  if (params.filter((param) => /^(?:\*[^*]|\.\.\.)/.test(param)).length > 1) refuse('may have only one rest parameter')
  if (params.filter((param) => param.startsWith('**')).length > 1) refuse('may have only one parameter for other keywords')
  if (params.slice(0, -1).some((param) => param.startsWith('...'))) refuse('may have ... only at the end. Elsewhere, *name gives an array')
}
