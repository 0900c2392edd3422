// Pug includes at compile time, so a part that is chosen by a variable is a mixin.
import engine from 'pug'

let compiled = 0

function compile(page) {
  if (!page.pug) return undefined
  // A global is Pug's cheapest way to a helper.
  const helpers = `pugHelpers${compiled++}`
  globalThis[helpers] = { ...page.helpers }
  const read = (name) => page.pug[name.replace('.pug', '')].replace(/\bh\./g, `${helpers}.`)
  const plugins = [{ resolve: (name) => name, read }]
  return engine.compile(read(page.page), { self: true, compileDebug: false, doctype: 'html', plugins, filename: page.page })
}

export const pug = { name: 'Pug', role: 'rival', compile }
