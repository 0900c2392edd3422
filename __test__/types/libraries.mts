import { conditionalEscape, escape, html, isSafe, Library, markSafe, TemplateDoesNotExist, TemplateError } from 'nuages'
import type { ContextProcessor, SafeString, TagContext } from 'nuages'
import * as processors from 'nuages/context-processors'
import * as filters from 'nuages/filters'
import { exactly } from './exactly.mjs'

for (const safe of [markSafe('a'), escape('a'), conditionalEscape('a'), html`<b>${1}</b>`]) exactly<SafeString>()(safe)
// @ts-expect-error Only the package makes a SafeString.
export const forged: SafeString = new String('a')

declare const value: unknown
if (isSafe(value)) exactly<SafeString>()(value)

exactly<string>()(filters.escape('<'))
exactly<number>()(filters.wordcount('a b'))
// @ts-expect-error
filters.truncatewords('a b')

new Library()
  .filter('unknown', (given) => exactly<unknown>()(given))
  .filter('annotated', (cents: number, currency: string) => `${cents}${currency}`)
  .filter('escaping', (_given, _arg, { autoescape }) => exactly<boolean>()(autoescape), { needsAutoescape: true })
  .simpleTag('who', (context) => exactly<TagContext>()(context), { takesContext: true })
  .simpleBlockTag('box', (content) => exactly<SafeString>()(content))
  .inclusionTag('card', ['a.html', 'b.html'], () => ({}))
  .tag('twice', (opening) => (context) => opening.render(context), { end: 'endtwice' })
// @ts-expect-error
new Library().filter('a', String, { safe: true })
// @ts-expect-error
new Library().inclusionTag('card', () => ({}))

export const chosen: ContextProcessor[] = [processors.request, processors.tz, async ({ url }) => ({ url })]

declare const error: unknown
if (error instanceof TemplateError) exactly<number | undefined>()(error.line)
if (error instanceof TemplateDoesNotExist) exactly<string>()(error.tried[0].reason)
