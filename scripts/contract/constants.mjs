// The numbers that both sides know: all of the tape's, and the enums that cross as numbers.
import { ABOVE, ContractError, docOf } from './sources.mjs'

const TAPE = 'render/tape.rs'
/** The modules of `TAPE` whose enums have another name in TypeScript. */
const RENAMED = { kind: 'Entry' }
const ENUMS = { Mode: 'compile/mod.rs', Tier: 'compile/mod.rs', Event: 'syntax/event.rs' }

const pascalCase = (name) => name.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase())

/** Works out each `pub const` of `text`. `known` holds those that it may name. */
function constantsIn(text, indent, known = {}) {
  const values = { ...known }
  const found = text.matchAll(new RegExp(String.raw`(${ABOVE})^${indent}pub const (\w+): \w+ = ([^;]+);`, 'gm'))
  return Array.from(found, ([, above, name, expression]) => {
    const sum = expression.replaceAll(/ as \w+|super::|(?<=\d)_/g, '').replace(/\b[A-Z]\w*/g, (other) => values[other])
    if (!/^(0x[\da-f]+|[\d\s<>|&+*()-])+$/i.test(sum)) throw new ContractError(`${TAPE}: cannot work out ${name} = ${expression}`)
    values[name] = new Function(`return ${sum}`)()
    return { above, name, value: values[name] }
  })
}

function constEnum(name, above, members) {
  const rows = members.map((member) => `${docOf(member.above, '  ')}  ${member.name} = ${member.value},\n`)
  return `${docOf(above)}export const enum ${name} {\n${rows.join('')}}\n`
}

function tapeConstants(text) {
  const outer = constantsIn(text, '')
  const known = Object.fromEntries(outer.map(({ name, value }) => [name, value]))
  const modules = text.matchAll(new RegExp(String.raw`(${ABOVE})^pub mod (\w+) \{\n([^]*?)^\}`, 'gm'))
  return [
    outer.map(({ above, name, value }) => `${docOf(above)}export const ${name} = ${value}\n`).join(''),
    ...Array.from(modules, ([, above, name, body]) => {
      const members = constantsIn(body, '    ', known).map((member) => ({ ...member, name: pascalCase(member.name) }))
      return constEnum(RENAMED[name] ?? pascalCase(name), above, members)
    }),
  ]
}

function sharedEnum(name, path, text = '') {
  const [, above, body] = new RegExp(String.raw`(${ABOVE})^pub enum ${name} \{\n([^]*?)^\}`, 'm').exec(text) ?? []
  if (body === undefined) throw new ContractError(`${path} has no enum ${name}.`)
  const members = Array.from(body.matchAll(new RegExp(String.raw`(${ABOVE})^    ([A-Z].*)`, 'gm')), ([, lines, line], value) => {
    if (!/^\w+,$/.test(line)) throw new ContractError(`${path}: ${name} crosses as its position, so it cannot have '${line}'.`)
    return { above: lines, name: line.slice(0, -1), value }
  })
  return constEnum(name, above, members)
}

/** `sources` are those of nuages-core. */
export function constants(sources) {
  const enums = Object.entries(ENUMS).map(([name, path]) => sharedEnum(name, path, sources.get(path)))
  return [...tapeConstants(sources.get(TAPE)), ...enums].join('\n')
}
