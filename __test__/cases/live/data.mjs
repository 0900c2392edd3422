/** Data that only JS has. It notes each call and each read of a getter, and some of it changes as it is used. */
import { html, Library, markSafe } from 'nuages'

/** New data, and the log of what a render does to it. */
export function liveData() {
  const log = []
  const noted = (name, value) => (log.push(name), value)
  let ticks = 0

  class Row {
    constructor(n) {
      this.n = n
    }
    get price() {
      return noted(`price ${this.n}`, this.n * 10)
    }
    get absent() {
      return noted(`absent ${this.n}`, undefined)
    }
    get tags() {
      return noted(`tags ${this.n}`, ['a', `<${this.n}>`])
    }
    label() {
      return noted(`label ${this.n}`, `row ${this.n}`)
    }
    toString() {
      return noted(`toString ${this.n}`, `Row ${this.n}`)
    }
  }

  const counting = (name) => ({
    get a() {
      return noted(`${name}.a`, ++ticks)
    },
    get b() {
      return noted(`${name}.b`, `b${++ticks}`)
    },
  })
  function* count(name) {
    for (const number of [1, 2, 3]) yield noted(`${name} ${number}`, number)
  }
  const queue = [1, 2, 3, 4, 5, 6]
  function owner() {
    return noted('owner', this === undefined ? 'nobody' : (this.name ?? 'nameless'))
  }

  const data = {
    name: 'root',
    text: 'a <b> c',
    long: 'word '.repeat(130),
    half: 'x\ud83d',
    safe: markSafe('<i>'),
    number: 3,
    nothing: undefined,
    nil: null,
    list: [1, 'two', undefined, null],
    words: ['a', 'b', 'b'],
    holes: Object.assign([], { 1: 'one', length: 3 }),
    pairs: [['a', 1], ['b', undefined]],
    many: Array.from({ length: 70 }, (_, index) => index >> 2),
    rows: [2, 1, 2].map((n) => new Row(n)),
    row: new Row(7),
    dict: { a: 1, b: 1, c: undefined },
    counted: counting('counted'),
    nested: [counting('nested'), { a: counting('deep') }],
    shadowed: { a: 1, items: undefined, keys: undefined },
    iterable: { a: 1, *[Symbol.iterator]() { yield noted('iterable', ['k', 'v']) } },
    bare: Object.assign(Object.create(null), { a: 1, owner }),
    heir: Object.assign(Object.create({ a: 'inherited' }), { b: 2 }),
    map: new Map([['a', 1], ['b', undefined], ['owner', owner]]),
    set: new Set(['a', 2]),
    once: count('once'),
    again: { [Symbol.iterator]: () => count('again') },
    draining: { *[Symbol.iterator]() { while (queue.length % 2 === 0 && queue.length > 0) yield* queue.splice(0, 2).slice(0, 1) } },
    functions: [owner, () => noted('arrow', 'arrow')],
    owner,
    get tick() {
      return noted('tick', ++ticks)
    },
    get vanishing() {
      return noted('vanishing', ++ticks % 2 === 0 ? undefined : 'here')
    },
    // Each of these changes what a loop around it may be reading.
    bump: () => noted('bump', void (data.dict.b += 1)),
    add: () => noted('add', void (data.dict.d = ticks)),
    remove: () => noted('remove', void delete data.dict.b),
    grow: () => noted('grow', data.words.length < 6 ? data.words.push('more') : ''),
    shrink: () => noted('shrink', data.words.pop()),
    rename: () => noted('rename', void (data.name += '!')),
    fail() {
      throw noted('fail', new RangeError('failed'))
    },
    quiet() {
      throw noted('quiet', Object.assign(new Error('quiet'), { silentVariableFailure: true }))
    },
  }
  return { data, log }
}

export const NAMES = Object.keys(liveData().data)

const shown = (value) => (typeof value === 'object' || typeof value === 'function' ? typeof value : String(value))

/** One tag of each kind. The inclusion tags render the template that they are named after. */
export const library = new Library()
  .filter('kind', (value, arg) => `${shown(value)}${shown(arg ?? '')}`, { arg: 'optional' })
  .filter('same', (value) => value, { isSafe: true })
  .simpleTag('show', (value, options) => html`<${shown(value)}${shown(options?.k ?? '')}>`)
  .simpleTag('echo', (value) => value)
  .simpleTag('read', (context, name) => shown(context.get(name)), { takesContext: true })
  .simpleTag('write', (context, name, value) => void context.set(name, value), { takesContext: true })
  .simpleBlockTag('wrap', (content, value) => html`(${content}${shown(value)})`)
  .simpleBlockTag('frame', (content, value) => html`[${shown(value)}${content}]`)
  .simpleTag('quote', (value, options) => html`${shown(options?.k ?? '')}'${value}'`)
  .simpleBlockTag('peek', (context, content) => html`${content}${shown(context.get('x'))}`, { takesContext: true })
  .inclusionTag('plain', 'plain', (x) => ({ x, y: 'own', owner() { return this.y } }))
  .inclusionTag('given', 'given', (value) => (typeof value === 'object' && !Array.isArray(value) && !(value instanceof String) ? value : new Map([['x', value]])))
  .inclusionTag('whole', 'whole', (context, _value) => context, { takesContext: true })
  .tag('twice', (body) => function* (context) {
    const first = yield body.render(context)
    context.push({ z: 'second' })
    return `${first}${yield body.render(context)}`
  }, { end: 'endtwice' })
