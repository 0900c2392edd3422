// Which tier a render gets depends on the renders around it, and tests run side by side. So here the tiers take turns:
// a template's first render in a mode is compact, its second is inlined, and each third one is lean.
import { Traffic } from '../dist/runtime/compiled/traffic.js'

const { isRareAt } = Traffic.prototype
const turns = new WeakMap()

function isThirdRender(serial) {
  const { last, count = 0 } = turns.get(this) ?? {}
  if (serial !== last) turns.set(this, { last: serial, count: count + 1 })
  return turns.get(this).count % 3 === 0
}

Traffic.prototype.isRareAt = isThirdRender

/** Does synchronous `work` with the tiers chosen as they are for users. */
export function withRealTraffic(work) {
  Traffic.prototype.isRareAt = isRareAt
  try {
    return work()
  } finally {
    Traffic.prototype.isRareAt = isThirdRender
  }
}
