export interface VariableUse {
  name: string
  /** It is read whichever branches are taken, and not only by `if`, `firstof` or `default`. */
  required: boolean
  /** Such as `user.name`. `[]` stands for each item of a loop, as in `rows[].id`. */
  paths: string[]
}

/** What a template needs. Every list is sorted. */
export interface Analysis {
  variables: VariableUse[]
  filters: string[]
  /** The blocks that render. */
  blocks: string[]
  /** Its parents and includes, and theirs. */
  templates: string[]
  /** False if a parent or an include is named by a variable or does not exist, so that more may be needed. */
  complete: boolean
}
