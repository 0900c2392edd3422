/** A program as data, for `nuages inspect`. */
import { addon } from './binding'

export interface ListedStep {
  /** How the tape names the step, before the value's kind is added. */
  op: number
  before: string
  filters: string[]
  after: string
}

export interface ListedPlace {
  template: string
  line: number
  text: string
}

export const listing = addon as { listProgram(program: number): { steps: ListedStep[]; places: ListedPlace[] } }
