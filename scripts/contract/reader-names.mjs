// Generated readers name helpers (`$url`) and members (`r.charge`) in Rust strings, where no compiler sees them.
// This lists each such name as a type, so that tsc fails on one that TypeScript does not have.
import { ContractError, lineAt, stringsIn } from './sources.mjs'

/** The helpers of the Django language, which every other language falls back on. */
const SHARED = 'runtime/helpers/index.ts'
/** A module of helpers says in a comment whose they are: `@helpersOf` and folders of nuages-core. */
const CLAIM = /@helpersOf((?: [\w/]+)+)/
/** Rust that writes readers. */
const WRITERS = /^(compile|tags|jinja(?!\/syntax))\//
/** What the compiler writes for the other languages alone. */
const FOR_OTHERS = 'compile/front_end.rs'
const TESTS = /(^|\/)test(s|ing)(\.rs$|\/)/
const OWNERS = { r: 'Render', s: 'Scope', w: 'Writer' }
const NAME = /\$(?<helper>[A-Za-z]\w*)|(?<![\w.$}])(?<local>[rsw])\.(?<member>[a-z]\w*)/g

/** `core` has the sources of nuages-core, and `modules` those of ts/. */
export function readerNames(core, modules) {
  const claims = [...modules].flatMap(([path, text]) => {
    const folders = CLAIM.exec(text)?.[1].trim().split(' ')
    return folders === undefined ? [] : { path, folders }
  })
  const rows = new Map()
  for (const [path, text] of core) {
    if (!WRITERS.test(path) || TESTS.test(path)) continue
    const serves = ({ folders }) => path === FOR_OTHERS || folders.some((folder) => path.startsWith(`${folder}/`))
    const tables = claims.flatMap((claim, index) => (serves(claim) ? `Helpers${index}` : []))
    const isUnclaimed = tables.length === 0 && (path === FOR_OTHERS || path.startsWith('jinja/'))
    for (const { contents, index } of stringsIn(text)) {
      for (const { helper, local, member } of Array.from(contents.matchAll(NAME), ({ groups }) => groups)) {
        if (helper && isUnclaimed) {
          throw new ContractError(`${path} calls $${helper}, but no module of ts/ has a comment \`@helpersOf\` with its folder.`)
        }
        const types = helper ? (tables.length > 0 ? tables : ['Helpers']).map((table) => `${table}['${helper}']`) : [`${OWNERS[local]}['${member}']`]
        for (const type of types) if (!rows.has(type)) rows.set(type, `${path}:${lineAt(text, index)}`)
      }
    }
  }
  const typeOf = (path) => `typeof import('../../${path.replace(/(\/index)?\.ts$/, '')}')`
  return [
    ...Object.values(OWNERS).map((owner) => `export type ${owner} = import('../${owner.toLowerCase()}').${owner}`),
    `export type Helpers = ${typeOf(SHARED)}`,
    ...claims.map(({ path }, index) => `export type Helpers${index} = ${typeOf(path)} & Helpers`),
    '\n/** An error here means that the Rust in the comment names something that TypeScript does not have. */',
    'export type NamedByReaders = [',
    ...Array.from(rows, ([type, place]) => `  ${type}, // crates/nuages-core/src/${place}`),
    ']\n',
  ].join('\n')
}
