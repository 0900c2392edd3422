// The oxlint rule that keeps the imports of ts/ pointing one way. It sees `import`, `import type` and late `require`s.
import { dirname, join, relative, sep } from 'node:path'
import { root } from './run.mjs'

/** From the top down. A folder imports only from later rows, so the folders of one row know nothing of each other. */
export const LAYERS = [
  ['cli'],
  ['adapters', 'analysis', 'nunjucks'],
  ['engine'],
  ['jinja2'],
  ['libraries'],
  ['runtime'],
  ['request', 'filters', 'urls', 'cache'],
  ['loaders', 'i18n'],
  ['values'],
  ['options'],
  ['text'],
  ['limits'],
  ['errors'],
  ['native'],
]

const ENTRY = 'index.ts'
const sources = join(root, 'ts')
const folderOf = (path) => relative(sources, path).split(sep)[0]
const layerOf = (folder) => LAYERS.findIndex((row) => row.includes(folder))

function create(context) {
  const own = folderOf(context.filename)
  if (own === ENTRY || own === '..') return {}
  if (layerOf(own) === -1) {
    return { Program: (node) => context.report({ node, message: `ts/${own} is in no layer. Move it, or add it to scripts/layers.mjs.` }) }
  }
  const check = (node) => {
    if (typeof node?.value !== 'string' || !node.value.startsWith('.')) return
    const target = join(dirname(context.filename), node.value)
    const other = folderOf(target)
    if (other === own || other === '..') return
    if (layerOf(other) <= layerOf(own)) {
      context.report({ node, message: `ts/${own} cannot import from ts/${other}, which is not below it in scripts/layers.mjs.` })
    } else if (other === 'native' && target !== join(sources, 'native')) {
      context.report({ node, message: 'Import from ts/native itself, which is the one door to the addon.' })
    }
  }
  const checkSource = ({ source }) => check(source)
  return {
    ImportDeclaration: checkSource,
    ImportExpression: checkSource,
    ExportNamedDeclaration: checkSource,
    ExportAllDeclaration: checkSource,
    TSImportType: checkSource,
    CallExpression: ({ callee, arguments: [first] }) => callee.name === 'require' && check(first),
  }
}

export default { meta: { name: 'layers' }, rules: { 'one-way': { create } } }
