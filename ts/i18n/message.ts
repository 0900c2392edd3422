/** A translatable string, as found at one place in a template. */
export interface Message {
  id: string
  plural?: string
  context?: string
  /** Notes for translators, a line each. */
  comments: string[]
  line: number
}
