/**
 * Reads the source of a function that returns one `html` literal and uses no name from outside itself. Such a function does
 * all that its source says and nothing else. The grammar is a small part of JS; a source that goes beyond it is not read.
 */

export interface MarkupSource {
  readonly parameters: string
  /** The declarations before the `return`. */
  readonly statements: string
  /** The expression of each `${…}`. */
  readonly values: readonly string[]
  /** For `nuages.html` and the like, the name before the dot. */
  readonly namespace: string | undefined
  /** The one value that is the first parameter, if nothing else uses that. */
  readonly firstParameterAt: number | undefined
}

const WORD = String.raw`[A-Za-z_$][\w$]*(?![\w$\\\P{ASCII}])`
const sticky = (pattern: string): RegExp => new RegExp(pattern, 'uy')

const SPACE = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y
const NAME = sticky(WORD)
const FUNCTION_HEAD = sticky(String.raw`(?:function\b\s*)?${WORD}\s*(?=\()`)
/** Compilers write an imported function as `(0, nuages.html)`. */
const TAG = sticky(String.raw`(?:html|(${WORD})\.html|\(0, ?(${WORD})\.html\))\s*(?=\x60)`)
const CONSTANT = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|(?:true|false|null|undefined)(?![\w$])/y
const PREFIX = /!|-(?!-)|\+(?!\+)|(?:typeof|void)(?![\w$])/y
const OPERATOR = /[=!]==?|[<>]=?|&&|\|\||\?\?|[?:*/%]|-(?!-)|\+(?!\+)/y
const DOT = /\??\.(?!\d)/y
const DECLARATION = /(?:const|let)(?![\w$])/y
const LITERAL_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*/y

class BeyondGrammar extends Error {}

class SourceReader {
  #at = 0
  readonly #declared = new Set<string>()
  readonly #used: string[] = []
  /** The first name of each `html` tag. */
  readonly #tags = new Set<string>()

  constructor(private readonly source: string) {}

  read(): MarkupSource {
    const isArrow = this.#match(FUNCTION_HEAD) === undefined
    const parameters = this.#parameters()
    // A default cannot see what the body declares.
    this.#refuseFreeNames()
    if (isArrow) this.#expect('=>')
    const hasBlock = this.#takes('{')
    const statements = hasBlock ? this.#textOf(() => this.#statements()) : ''
    if (hasBlock) this.#expect('return')
    if (!this.#takesTag()) throw new BeyondGrammar()
    const values = this.#literal()
    this.#takes(';')
    if (hasBlock) this.#expect('}')
    this.#refuseFreeNames()
    const [tag, otherTag] = this.#tags
    if (this.#at < this.source.length || otherTag !== undefined || this.#declared.has(tag)) throw new BeyondGrammar()
    const first = parameters.split(',')[0].trim()
    const isUsedOnce = this.#used.filter((name) => name === first).length === 1 && values.includes(first)
    return { parameters, statements, values, namespace: tag === 'html' ? undefined : tag, firstParameterAt: isUsedOnce ? values.indexOf(first) : undefined }
  }

  #refuseFreeNames(): void {
    if (this.#used.some((name) => !this.#declared.has(name))) throw new BeyondGrammar()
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
    if (!this.#takes('(')) return this.#textOf(() => this.#declared.add(this.#name()))
    return this.#textOf(() => this.#list(')', () => this.#binding())).slice(0, -1)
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

  /** Precedence does not change which names are used, so `?` and `:` count as two operators. */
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

  /** Reads the rest of a template literal, and gives its expressions. */
  #literal(): string[] {
    const values: string[] = []
    for (this.#matchHere(LITERAL_TEXT); !this.#takes('`'); this.#matchHere(LITERAL_TEXT)) {
      this.#expect('${')
      values.push(this.#textOf(() => this.#expression()).trim())
      this.#expect('}')
    }
    return values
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
