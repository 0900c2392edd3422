// The types of the addon, from its `#[napi]` items. napi-rs can write these only while it compiles the crate, and the
// TypeScript is also built where Rust is not.
import { ABOVE, ContractError, docOf, splitList } from './sources.mjs'

const SIMPLE = {
  bool: 'boolean', String: 'string', str: 'string', Object: 'object', Unknown: 'unknown', Buffer: 'Buffer',
  '[u8]': 'Uint8Array', '()': 'void', Null: 'null',
}
const NUMBER = /^([iu](8|16|32)|i64|f32|f64)$/

const camelCase = (name) => name.replace(/^r#/, '').replace(/(?<=.)_(.)/g, (_, letter) => letter.toUpperCase())

/** The value of an option of the `#[napi(…)]` among `attributes`. */
const optionOf = (attributes, name) => new RegExp(String.raw`#\[napi\(.*\b${name} = "([^"]*)"`).exec(attributes)?.[1]

class Translator {
  constructor(path, structs) {
    this.path = path
    this.structs = structs
  }

  /** Rust takes any array, and `undefined` for `None`. It gives fresh arrays, and `null`. */
  type(written, isTaken) {
    const rust = written.replace(/^&('\w+ )?(mut )?/, '').replace(/<'\w+>$/, '').replace(/^(\w+::)+/, '')
    if (Object.hasOwn(SIMPLE, rust)) return SIMPLE[rust]
    if (NUMBER.test(rust)) return 'number'
    if (/^(Uint|Int|Float)\d+Array$/.test(rust) || this.structs.has(rust)) return rust
    const [, outer, inside = ''] = /^(\w*)[<(](.*)[>)]$/s.exec(rust) ?? []
    const inner = splitList(inside).filter((part) => !part.startsWith("'")).map((part) => this.type(part, isTaken))
    if (outer === '') return `[${inner.join(', ')}]`
    if (outer === 'Result' || outer === 'ClassInstance') return inner[0]
    if (outer === 'Option') return `${inner[0]} | ${isTaken ? 'undefined' : 'null'}`
    if (outer === 'Vec') return `${isTaken ? 'ReadonlyArray' : 'Array'}<${inner[0]}>`
    if (outer === 'HashMap') return `Record<string, ${inner[1]}>`
    if (/^Either\d*$/.test(outer)) return inner.join(' | ')
    throw new ContractError(`${this.path}: scripts/contract/addon.mjs has no TypeScript type for '${written}'.`)
  }

  /** A field that is `None` is left out of its object. */
  field(above, name, rust, isTaken) {
    const [, optional] = /^Option<(.*)>$/.exec(rust) ?? []
    const type = optionOf(above, 'ts_type') ?? this.type(optional ?? rust, isTaken)
    return `${docOf(above, '  ')}  ${camelCase(name)}${optional ? '?' : ''}: ${type}\n`
  }

  method(above, name, list, result = '()') {
    const returned = optionOf(above, 'ts_return_type') ?? this.type(result, false)
    const head = `${docOf(above, '  ')}  `
    if (/#\[napi\(.*\bgetter\b/.test(above)) return `${head}readonly ${camelCase(name)}: ${returned}\n`
    const parameters = splitList(list).filter((part) => !/^&(mut )?self$|: &?Env$/.test(part)).map((part) => {
      const [, attribute = '', parameter, rust] = /^(#\[.*\]\s+)?(?:mut )?(\w+): (.*)$/s.exec(part)
      return `${camelCase(parameter)}: ${optionOf(attribute, 'ts_arg_type') ?? this.type(rust, true)}`
    })
    return `${head}${camelCase(name)}(${parameters.join(', ')}): ${returned}\n`
  }

  /** The `#[napi]` functions that stand at this indentation. */
  methods(text, indent) {
    const form = String.raw`(${ABOVE})^${indent}pub fn (\w+)(?:<[^>]*>)?\(([^{]*?)\)(?: -> ([^{]+))? \{`
    const exported = [...text.matchAll(new RegExp(form, 'gm'))].filter(([, above]) => above.includes('#[napi'))
    return exported.map(([, above, ...signature]) => this.method(above, ...signature)).join('')
  }

  struct({ above, name, body }, text) {
    const isTaken = !above.includes('object_from_js = false')
    const fields = Array.from(body.matchAll(new RegExp(String.raw`(${ABOVE})^    pub (\w+): (.*),$`, 'gm')), ([, lines, field, rust]) =>
      this.field(lines, field, rust, isTaken),
    )
    const [, block = ''] = new RegExp(String.raw`^#\[napi\]\nimpl ${name} \{\n([^]*?)^\}`, 'm').exec(text) ?? []
    // No object that JS makes can stand for an instance of a class.
    const members = above.includes('#[napi(object') ? fields : [`  readonly [instance]: '${name}'\n`, this.methods(block, '    ')]
    return `${docOf(above)}export interface ${name} {\n${members.join('')}}\n`
  }
}

function structsIn(text) {
  const found = text.matchAll(new RegExp(String.raw`(${ABOVE})^pub struct (\w+)(?:<'\w+>)? \{\n([^]*?)^\}`, 'gm'))
  return Array.from(found, ([, above, name, body]) => ({ above, name, body })).filter(({ above }) => above.includes('#[napi'))
}

/** `sources` are those of nuages-node. */
export function addonTypes(sources) {
  const names = new Set()
  for (const [path, text] of sources) {
    for (const { name } of structsIn(text)) {
      if (names.has(name)) throw new ContractError(`${path}: another #[napi] struct is called ${name}.`)
      names.add(name)
    }
  }
  const [structs, functions] = [[], []]
  for (const [path, text] of sources) {
    const translator = new Translator(`crates/nuages-node/src/${path}`, names)
    structs.push(...structsIn(text).map((struct) => translator.struct(struct, text)))
    functions.push(translator.methods(text, ''))
  }
  return ['declare const instance: unique symbol\n', ...structs, `export interface Addon {\n${functions.join('')}}\n`].join('\n')
}
