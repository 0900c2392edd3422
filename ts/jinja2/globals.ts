/** The functions that every template has. */
import { TemplateError } from '../errors'
import { checkTextSize, spend } from '../limits/bounds'
import { SafeString } from '../text/safe'
import { hideMethods } from '../values/builtins'
import { truthy } from '../values/truth'
import { tupleOf } from '../values/wrappers'
import { GETTEXT_FUNCTIONS } from './i18n'
import { integer } from './values/arithmetic'
import { dictFrom, givenPairs } from './values/collections'
import { Builtin, define, METHODS, type Methods, methodsFrom, Namespace, Range } from './values/objects'
import { str } from './values/printing'
import type { Keywords } from './values/signature'
import { capitalize } from './values/strings'

function range(_: unknown, first: unknown, ...rest: unknown[]): Range {
  const [start, stop, step = 1] = (rest.length === 0 ? [0, first] : [first, ...rest]).map(integer)
  if (step === 0) throw new TemplateError("A range's step cannot be zero.")
  return new Range(start, stop, step)
}

function namespace(_: unknown, positional: unknown[], keywords: Keywords): Namespace {
  const made = new Namespace()
  for (const [name, value] of givenPairs(positional, keywords)) define(made, str(name), value)
  return made
}

class Cycler {
  readonly #items: readonly unknown[]
  #position = 0

  constructor(items: readonly unknown[]) {
    if (items.length === 0) throw new TemplateError('cycler() needs at least one item.')
    this.#items = items
  }

  static readonly #methods = methodsFrom({
    next: [
      '',
      (cycler: Cycler) => {
        const { current } = cycler
        cycler.#position = (cycler.#position + 1) % cycler.#items.length
        return current
      },
    ],
    reset: ['', (cycler: Cycler) => ((cycler.#position = 0), null)],
  })

  get [METHODS](): Methods {
    return Cycler.#methods
  }

  get current(): unknown {
    return this.#items[this.#position]
  }

  get items(): unknown {
    return tupleOf(this.#items)
  }

  get pos(): number {
    return this.#position
  }

  toString(): string {
    return '<cycler>'
  }
}

hideMethods(Cycler)

function joiner(_: unknown, ...given: unknown[]): Builtin {
  const separator = given.length === 0 ? ', ' : given[0]
  let calls = 0
  return new Builtin('joiner', ['', () => (calls++ === 0 ? '' : separator)], true)
}

const WORDS = (
  'lorem ipsum dolor sit amet consectetur adipiscing elit sed do eiusmod tempor incididunt ut labore et dolore magna ' +
  'aliqua enim ad minim veniam quis nostrud exercitation ullamco laboris nisi aliquip ex ea commodo consequat'
).split(' ')
const LONGEST_WORD = 14

const between = (least: number, past: number): number => least + Math.floor(Math.random() * (past - least))

function paragraph(count: number): string {
  const sentences: string[] = []
  for (let left = count; left > 0; ) {
    const length = Math.min(left, between(8, 18))
    sentences.push(`${capitalize(Array.from({ length }, () => WORDS[between(0, WORDS.length)]).join(' '))}.`)
    left -= length
  }
  return sentences.join(' ')
}

function lipsum(_: unknown, count: unknown = 5, isHtml: unknown = true, min: unknown = 20, max: unknown = 100): unknown {
  const [length, least, past] = [count, min, max].map(integer)
  if (least >= past) throw new TemplateError('lipsum() needs a max above its min.')
  const size = Math.max(length, 0) * Math.max(past, 1) * LONGEST_WORD
  checkTextSize(size)
  spend(size)
  const paragraphs = Array.from({ length }, () => paragraph(between(least, past)))
  return truthy(isHtml) ? new SafeString(paragraphs.map((text) => `<p>${text}</p>`).join('\n')) : paragraphs.join('\n\n')
}

const FUNCTIONS = methodsFrom(
  {
    range: ['start stop? step?', range],
    dict: ['*', (_: unknown, positional: unknown[], keywords: Keywords) => dictFrom(givenPairs(positional, keywords))],
    namespace: ['*', namespace],
    cycler: ['*', (_: unknown, items: unknown[]) => new Cycler(items)],
    joiner: ['sep?', joiner],
    lipsum: ['n? html? min? max?', lipsum],
  },
  true,
)

export const GLOBALS: Methods = new Map([...FUNCTIONS, ...GETTEXT_FUNCTIONS])
