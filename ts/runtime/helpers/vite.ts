import { TemplateError } from '../../errors'
import { spend, STEP } from '../../limits/bounds'
import { str } from '../../values'
import { htmlOf } from '../../values/html'
import type { Render } from '../render'

export function viteTags(render: Render, entries: readonly unknown[], nonce: unknown): string {
  const { vite } = render.config
  if (vite === undefined) throw new TemplateError("{% vite %} needs the engine's option vite: { manifest, devServer }.")
  const names = entries.map((entry) => str(entry))
  for (const name of names) spend(8 * (STEP + name.length))
  const html = vite.tags(names, nonce === undefined || nonce === null ? '' : ` nonce="${htmlOf(nonce)}"`)
  spend(html.length)
  return html
}
