/** The rules of `tags/parameters.rs`, for a language that calls its tags with arguments known only at the render. */
import { TemplateError } from '../errors'
import type { TagDeclaration } from '../native'
import { didYouMean } from '../text/suggest'

type Keyword = readonly [name: string, value: unknown]

function byName(tag: string, parameters: readonly string[], positional: unknown[], keywords: readonly Keyword[]): unknown[] {
  const others = keywords.filter(([name]) => !parameters.includes(name))
  if (others.length > 0 && !parameters.some((parameter) => parameter.startsWith('**'))) {
    throw new TemplateError(`'${tag}' has no parameter '${others[0][0]}'.${didYouMean(others[0][0], parameters)}`)
  }
  const args: unknown[] = []
  const left = [...positional]
  for (const parameter of parameters) {
    if (parameter.startsWith('**')) args.push(Object.fromEntries(others))
    else if (parameter.startsWith('*')) args.push(left.splice(0))
    else if (!parameter.startsWith('...')) {
      const keyword = keywords.find(([name]) => name === parameter)
      if (keyword !== undefined && left.length > 0) throw new TemplateError(`The argument '${parameter}' is given twice.`)
      args.push(keyword === undefined ? left.shift() : keyword[1])
    }
  }
  return args.concat(left)
}

/** The arguments as the tag's function takes them. */
export function bindArguments(tag: string, declaration: TagDeclaration, positional: unknown[], keywords: readonly Keyword[]): unknown[] {
  const { parameters, inferred = [] } = declaration
  if (parameters !== undefined) return byName(tag, parameters, positional, keywords)
  if (keywords.length === 0) return positional
  const names = inferred.map((name) => name.replace(/=$/, ''))
  const next = inferred[positional.length] ?? ''
  const areNamed = next !== '' && keywords.every(([name]) => names.includes(name, positional.length))
  return areNamed || next.endsWith('=') ? byName(tag, names, positional, keywords) : [...positional, Object.fromEntries(keywords)]
}
