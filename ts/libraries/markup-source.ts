/**
 * Reads the source of a function that returns an `html` literal, after at most some declarations. The grammar is a small part
 * of JS, in which every use of a name shows. A source that goes beyond it is not read.
 */

/** A parameter that is used for nothing but one of the literal's values. */
export interface Printed {
  readonly parameter: number
  readonly value: number
}

export interface MarkupSource {
  readonly parameters: string
  /** The declarations before the `return`. */
  readonly statements: string
  /** The literal's text as it is written, around the expression of each `${…}`. */
  readonly rawPieces: readonly string[]
  readonly values: readonly string[]
  /** For `nuages.html` and the like, the name before the dot. */
  readonly namespace: string | undefined
  /** The first, if there is one. */
  readonly printed: Printed | undefined
  /** It uses no name from outside itself but `html`. */
  readonly isClosed: boolean
}

const WORD = String.raw`[A-Za-z_$][\w$]*(?![\w$\\\P{ASCII}])`
const sticky = (pattern: string): RegExp => new RegExp(pattern, 'uy')

const SPACE = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y
const NAME = sticky(WORD)
const FUNCTION_HEAD = sticky(String.raw`(?:function\b\s*)?${WORD}\s*(?=\()`)
/** Compilers write an imported function as `(0, nuages.html)`. */
const TAG = sticky(String.raw`(?:html|(${WORD})\.html|\(0, ?(${WORD})\.html\))\s*(?=\x60)`)
const CONSTANT = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|(?:true|false|null|undefined)(?![\w$])/y
const PREFIX = /!|-(?!-)|\+(?!\+)|\.\.\.|(?:typeof|void|new)(?![\w$])/y
const OPERATOR = /=>|[=!]==?|[<>]=?|&&|\|\||\?\?|[?:*/%]|-(?!-)|\+(?!\+)/y
const DOT = /\??\.(?!\d)/y
const DECLARATION = /(?:const|let)(?![\w$])/y
const LITERAL_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*/y

/** These reach a parameter without naming it. */
const INDIRECT = ['arguments', 'eval']

class BeyondGrammar extends Error {}

class SourceReader {
  #at = 0
  readonly #declared = new Set<string>()
  /** By position: the name of each parameter that has no pattern and no default. */
  readonly #plainParameters: (string | undefined)[] = []
  readonly #used: string[] = []
  /** The first name of each `html` tag. */
  readonly #tags = new Set<string>()

  constructor(private readonly source: string) {}

  read(): MarkupSource {
    const isArrow = this.#match(FUNCTION_HEAD) === undefined
    const parameters = this.#parameters()
    // A default cannot see what the body declares.
    const hasOpenDefault = this.#hasFreeNames()
    if (isArrow) this.#expect('=>')
    const hasBlock = this.#takes('{')
    const statements = hasBlock ? this.#textOf(() => this.#statements()) : ''
    if (hasBlock) this.#expect('return')
    if (!this.#takesTag()) throw new BeyondGrammar()
    const { rawPieces, values } = this.#literal()
    this.#takes(';')
    if (hasBlock) this.#expect('}')
    const [tag, otherTag] = this.#tags
    const isOdd = otherTag !== undefined || this.#declared.has(tag) || INDIRECT.some((name) => this.#used.includes(name))
    if (isOdd || this.#at < this.source.length) throw new BeyondGrammar()
    const [namespace, isClosed] = [tag === 'html' ? undefined : tag, !hasOpenDefault && !this.#hasFreeNames()]
    return { parameters, statements, rawPieces, values, namespace, printed: this.#printed(values), isClosed }
  }

  #hasFreeNames(): boolean {
    return this.#used.some((name) => !this.#declared.has(name))
  }

  #printed(values: readonly string[]): Printed | undefined {
    const isOnlyPrinted = (name?: string): boolean => values.includes(name as string) && this.#used.filter((used) => used === name).length === 1
    const name = this.#plainParameters.find(isOnlyPrinted)
    return name === undefined ? undefined : { parameter: this.#plainParameters.lastIndexOf(name), value: values.indexOf(name) }
  }

  #matchHere(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#at
    const found = pattern.exec(this.source) ?? undefined
    if (found !== undefined) this.#at = pattern.lastIndex
    return found
  }

  #match(pattern: RegExp): RegExpExecArray | undefined {
    this.#matchHere(SPACE)
    return this.#matchHere(pattern)
  }

  #takes(text: string): boolean {
    this.#matchHere(SPACE)
    const isNext = this.source.startsWith(text, this.#at)
    if (isNext) this.#at += text.length
    return isNext
  }

  #expect(text: string): void {
    if (!this.#takes(text)) throw new BeyondGrammar()
  }

  #name(): string {
    const found = this.#match(NAME)
    if (found === undefined) throw new BeyondGrammar()
    return found[0]
  }

  /** The source that `read` goes past. */
  #textOf(read: () => void): string {
    const start = this.#at
    read()
    return this.source.slice(start, this.#at)
  }

  /** Reads items with commas between them, and then `end`. */
  #list(end: string, item: () => void): void {
    while (!this.#takes(end)) {
      item()
      if (!this.#takes(',')) return this.#expect(end)
    }
  }

  #parameters(): string {
    const parameter = (read: () => void): void => {
      const text = this.#textOf(read).trim()
      this.#plainParameters.push(this.#declared.has(text) ? text : undefined)
    }
    if (!this.#takes('(')) return this.#textOf(() => parameter(() => this.#declared.add(this.#name())))
    return this.#textOf(() => this.#list(')', () => parameter(() => this.#binding()))).slice(0, -1)
  }

  #statements(): void {
    while (this.#match(DECLARATION)) {
      do this.#binding()
      while (this.#takes(','))
      this.#takes(';')
    }
  }

  /** A name or an object pattern, with its default or its value. */
  #binding(isInPattern = false): void {
    this.#takes('...')
    if (this.#takes('{')) this.#list('}', () => this.#binding(true))
    else {
      const name = this.#name()
      if (isInPattern && this.#takes(':')) return this.#binding()
      this.#declared.add(name)
    }
    if (this.#takes('=')) this.#expression()
  }

  /** Precedence does not change which names are used, so `?`, `:` and `=>` count as operators. */
  #expression(): void {
    do {
      while (this.#match(PREFIX));
      this.#operand()
      while (this.#takesSuffix());
    } while (this.#match(OPERATOR))
  }

  #operand(): void {
    if (this.#takesTag() || this.#takes('`')) this.#literal()
    else if (this.#takes('{')) this.#list('}', () => this.#property())
    else if (!this.#takesBrackets() && !this.#match(CONSTANT)) this.#used.push(this.#name())
  }

  #property(): void {
    const key = this.#match(CONSTANT)?.[0] ?? this.#name()
    if (this.#takes(':')) this.#expression()
    else this.#used.push(key)
  }

  #takesSuffix(): boolean {
    if (!this.#match(DOT)) return this.#takesBrackets()
    if (!this.#takesBrackets()) this.#name()
    return true
  }

  #takesBrackets(): boolean {
    const end = this.#takes('(') ? ')' : this.#takes('[') ? ']' : undefined
    if (end !== undefined) this.#list(end, () => this.#expression())
    return end !== undefined
  }

  /** Goes past the tag and the start of its literal. */
  #takesTag(): boolean {
    const found = this.#match(TAG)
    if (found === undefined) return false
    const namespace: string | undefined = found[1] ?? found[2]
    if (namespace === 'html') throw new BeyondGrammar()
    this.#tags.add(namespace ?? 'html')
    return this.#takes('`')
  }

  /** Reads the rest of a template literal. */
  #literal(): Pick<MarkupSource, 'rawPieces' | 'values'> {
    const piece = (): string => this.#textOf(() => this.#matchHere(LITERAL_TEXT))
    const [rawPieces, values] = [[piece()], [] as string[]]
    while (!this.#takes('`')) {
      this.#expect('${')
      values.push(this.#textOf(() => this.#expression()).trim())
      this.#expect('}')
      rawPieces.push(piece())
    }
    return { rawPieces, values }
  }
}

export function readMarkupSource(source: string): MarkupSource | undefined {
  try {
    return new SourceReader(source).read()
  } catch (error) {
    if (error instanceof BeyondGrammar) return undefined
    throw error
  }
}
