// For pages that are generated: the Pug and plain JS versions of a template in EJS's syntax.
import { escape } from './helpers.mjs'

/** Joins what `write` gives for each piece. Its keys are the tags' signs, and `text`. */
function convert(source, write) {
  const pieces = source.split(/<%([=-]?)([^]*?)%>/)
  const lines = []
  for (let at = 0; at < pieces.length; at += 3) {
    if (pieces[at] !== '') lines.push(write['-'](JSON.stringify(pieces[at])))
    if (at + 1 < pieces.length) lines.push(write[pieces[at + 1] || 'code'](pieces[at + 2].trim()))
  }
  return lines.join('\n')
}

/** Pug folds a constant string into the text around it. */
export const toPug = (source) =>
  `- var it = self\n${convert(source, { '-': (code) => `!= ${code}`, '=': (code) => `= ${code}`, code: (code) => `- ${code}` })}`

const print = (value) => (typeof value === 'string' ? escape(value) : value)

export function toFunction(source, helpers) {
  const body = convert(source, { '-': (code) => `out += ${code};`, '=': (code) => `out += print(${code});`, code: (code) => code })
  return new Function('h', 'print', `return (it) => { let out = '';\n${body}\nreturn out }`)(helpers, print)
}
