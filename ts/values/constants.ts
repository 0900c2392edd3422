/** How `null` and booleans are spelt: as in Python, or as in JS while a render with `jsValues` is running. */
import { runningRender } from '../limits/bounds'

let insistsOnPython = false

function spellsAsJs(): boolean {
  return (runningRender() as { settings?: { jsValues: boolean } } | undefined)?.settings?.jsValues === true && !insistsOnPython
}

export function constantText(value: unknown): string {
  if (typeof value !== 'boolean') return spellsAsJs() ? '' : 'None'
  return spellsAsJs() ? String(value) : value ? 'True' : 'False'
}

/** Inside a list or a dict, where printing nothing would hide an item. */
export const noneRepr = (): string => (spellsAsJs() ? 'null' : 'None')

/** For text that has to be the same in every engine, and outside any render. */
export function inPythonsWords<T>(work: () => T): T {
  const before = insistsOnPython
  insistsOnPython = true
  try {
    return work()
  } finally {
    insistsOnPython = before
  }
}
