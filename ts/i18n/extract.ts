import { type LexingOptions, native } from '../native'
import { attachPlace, TemplateSyntaxError } from '../errors'
import type { Message } from './message'

/** The translatable strings of a Django template, under the ids that Django's `makemessages` gives them. */
export function extractDjangoMessages(source: string, name: string, lexing: LexingOptions = { multilineTags: false }): Message[] {
  const text = source.replace(/\r\n?/g, '\n')
  const found = native.extractMessages(text, lexing)
  if (Array.isArray(found)) return found
  const lines = text.split('\n', found.line)
  const end = lines.join('\n').length
  const place = { name, templateName: name, source: text, start: end - lines[found.line - 1].trimStart().length, end }
  throw attachPlace(new TemplateSyntaxError(found.message), place)
}
