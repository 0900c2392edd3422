import { TemplateLimitError } from '../errors'

/** The limits of the render that is running on this thread. */
export const bounds = { dataDepth: 200, valueSize: 16 * 2 ** 20 }

const BYTES_PER_ITEM = 8

export function checkTextSize(length: number, { valueSize } = bounds): void {
  if (length > valueSize) throw new TemplateLimitError('valueSize', `A value is longer than ${valueSize} characters`)
}

export function checkListSize(length: number, { valueSize } = bounds): void {
  if (length * BYTES_PER_ITEM <= valueSize) return
  throw new TemplateLimitError('valueSize', `A list has more than ${Math.floor(valueSize / BYTES_PER_ITEM)} items`)
}

export function checkDepth(depth: number, { dataDepth } = bounds): void {
  if (depth > dataDepth) throw new TemplateLimitError('dataDepth', `Data is nested more than ${dataDepth} levels deep`)
}
