/** Learns what it can of a template, whether or not it compiles. */
import { type Outline, outlineOf, type Span, unpackOutline } from '../engine/outline/tree'
import { sameOrigin, type Source } from '../loaders/finder'
import { native } from '../native'
import { refusalError } from '../runtime/compiled/compiled'
import type { TemplateStore } from '../runtime/compiled/store'
import { offsetsOf } from './problem'
import type { MissingName } from './reports'

export interface Fault extends Span {
  readonly message: string
  readonly missing?: { readonly kind: MissingName['kind']; readonly name: string; readonly uses: number }
}

export interface Survey {
  readonly source: Source
  readonly faults: readonly Fault[]
  /** Nothing, if a fault leaves the rest of the source without a meaning. */
  readonly outline: Outline | undefined
}

export class Surveyor {
  /** By the origin's name. */
  readonly #surveys = new Map<string, Survey[]>()

  /** Only the parser of the Django language can go on past a fault. */
  constructor(
    private readonly store: TemplateStore,
    private readonly isDjango: boolean,
  ) {}

  of(source: Source): Survey {
    const { name, templateName } = source.origin
    const known = this.#surveys.get(name) ?? []
    // Relative names depend on the name that a file was asked for by.
    const isSame = ({ origin }: Source): boolean => origin.templateName === templateName && sameOrigin(origin, source.origin)
    let survey = known.find((other) => isSame(other.source))
    if (survey === undefined) this.#surveys.set(name, [...known, (survey = this.#survey(source))])
    return survey
  }

  #survey(source: Source): Survey {
    try {
      return { source, faults: [], outline: outlineOf(this.store.compile(source)) }
    } catch (error) {
      const first = offsetsOf(error, source.text)
      if (first === undefined) throw error
      const canGoOn = this.isDjango && source.text.length <= this.store.config.limits.templateSize
      const { faults = [], outline } = canGoOn ? this.#goOn(source) : {}
      // The parser knows nothing of a fault that a custom tag's own code finds.
      return { source, faults: faults.length > 0 ? faults : [first], outline }
    }
  }

  #goOn({ origin, text }: Source): Omit<Survey, 'source'> {
    const { registry } = this.store
    const { faults, outline } = native.survey(registry.id, text, origin.name, origin.templateName)
    return {
      faults: faults.map(({ refusal, missingKind: kind, missingName: name = '', uses }) => {
        const { start, end } = refusal
        return { message: refusalError(refusal).message, start, end, missing: kind && { kind, name, uses } }
      }),
      outline: outline && unpackOutline(outline, registry),
    }
  }
}
