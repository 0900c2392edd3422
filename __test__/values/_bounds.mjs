import { bounds } from '../../dist/values/index.js'

/** Runs `action` under other limits. */
export function within(limits, action) {
  const before = { ...bounds }
  Object.assign(bounds, limits)
  try {
    return action()
  } finally {
    Object.assign(bounds, before)
  }
}

export const nest = (times, wrap, core = []) => Array.from({ length: times }).reduce(wrap, core)
export const doubled = (times) => nest(times, (inner) => [inner, inner])

export function* endless() {
  for (let count = 0; ; count++) yield count
}
