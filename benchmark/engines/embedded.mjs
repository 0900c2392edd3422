// Eta, EJS, art-template and Tempura embed JavaScript, and share a page's `embedded` templates. Their own includes copy
// the data or resolve a path on each call, so a part is written in place, or called as `h.parts.name(data)`.
import art from 'art-template'
import ejs from 'ejs'
import { Eta } from 'eta'
import { compile as compileTempura } from 'tempura'

function engineFor(traits, compilerWith) {
  const compile = (page) => {
    if (!page.embedded) return undefined
    const h = { ...page.helpers, parts: undefined }
    const compileSource = compilerWith(h)
    h.parts = Object.fromEntries(Object.entries(page.embedded).map(([name, source]) => [name, compileSource(source)]))
    return h.parts[page.page]
  }
  return { role: 'rival', ...traits, compile }
}

export const eta = engineFor({ name: 'Eta' }, (h) => {
  const engine = Object.assign(new Eta({ autoTrim: false, cache: true, debug: false }), { h })
  return (source) => engine.compile(source.replaceAll('<%-', '<%~').replace(/\bh\./g, 'this.h.')).bind(engine)
})

export const embeddedJs = engineFor({ name: 'EJS', role: 'context' }, (h) => (source) => {
  return ejs.compile(source.replace(/\bh\./g, 'this.'), { strict: true, localsName: 'it', context: h, compileDebug: false, unsafePrototypeLocals: true })
})

export const artTemplate = engineFor({ name: 'art-template' }, (h) => (source) => {
  const imports = Object.assign(Object.create(art.defaults.imports), { h })
  return art.compile(source.replace(/\bit\b/g, '$$data'), { imports, debug: false, compileDebug: false, minimize: false, bail: true })
})

/** `#var` takes any statements after its value, and these compile to what `#each` and `#if` would. */
function tempuraTag(_, kind, code) {
  const bound = code.replace(/\bit\b/g, () => '$$3').replace(/\bh\./g, () => '$$2.')
  return { '=': `{{${bound}}}`, '-': `{{{${bound}}}}`, '': `{{#var _ = 0;${bound}}}` }[kind]
}

export const tempura = engineFor({ name: 'Tempura', escapesLess: true }, (h) => (source) => {
  return compileTempura(source.replace(/<%([=-]?)([^]*?)%>/g, tempuraTag), { blocks: h })
})
