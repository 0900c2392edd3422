/** Loads the templates that are named in the source, as a server's first renders would, so that they can be inlined. */
import { outlineOf } from '../../engine/outline/tree'
import { TemplateError } from '../../errors'
import type { Compiled } from '../../runtime/compiled/compiled'
import type { Chain } from '../../runtime/compiled/inheritance'
import type { MaybePromise } from '../../values/pending'

/** A template that cannot be loaded stays a call, which fails only if a render reaches it. */
async function attempt<T>(load: () => MaybePromise<T>): Promise<T | undefined> {
  try {
    return await load()
  } catch (error) {
    if (error instanceof TemplateError) return undefined
    throw error
  }
}

async function parentsOf(chain: Chain): Promise<Compiled[]> {
  const [name] = outlineOf(chain.template).extending?.extends ?? []
  const parent = name === undefined ? undefined : await attempt(() => chain.extend(name))
  return parent === undefined ? [] : [parent.template, ...(await parentsOf(parent))]
}

async function includedBy(template: Compiled): Promise<Compiled[]> {
  for (const { site, renders = [], isScript } of outlineOf(template).tags) {
    if (site === undefined || renders.length === 0) continue
    const { store } = template
    const loaded = await attempt(() => (renders.length === 1 ? store.get(renders[0]) : store.select(renders)))
    // `Site.findFixed` files its template under the empty name.
    if (loaded !== undefined) template.site(site).seen.set(isScript ? '' : renders[0], loaded)
  }
  // A render with data may have seen more.
  return [...template.sites.values()].flatMap(({ seen }) => Array.from(seen.values(), ({ holder }) => holder))
}

export async function loadConstantNames(root: Compiled): Promise<void> {
  // An engine that reloads its templates inlines none.
  if (!root.store.finder.stable) return
  const templates = new Set([root])
  for (const template of templates) {
    for (const found of [...(await parentsOf(template.chain)), ...(await includedBy(template))]) templates.add(found)
  }
}
