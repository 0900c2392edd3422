export interface Option {
  value: string
  label: unknown
  selected: boolean
  /** In a list of inputs, the widget's id and the option's position. */
  id: string | undefined
}

/** An option as a tag's template reads it. Its texts are made only if the template asks for them. */
export class LazyOption implements Option {
  /** The value, if it is a small integer other than 0. The renderer writes one faster than JS makes its text. */
  declare readonly number: number
  declare readonly label: unknown
  declare readonly selected: boolean
  declare private readonly text: string
  declare private readonly prefix: string | undefined
  declare private readonly index: number

  constructor(number: number, text: string, label: unknown, selected: boolean, prefix: string | undefined, index: number) {
    this.number = number
    this.text = text
    this.label = label
    this.selected = selected
    this.prefix = prefix
    this.index = index
  }

  get value(): string {
    return this.number === 0 ? this.text : `${this.number}`
  }

  get id(): string | undefined {
    return this.prefix && `${this.prefix}_${this.index}`
  }
}
