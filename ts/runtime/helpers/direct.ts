/** The direct reads that inlined readers write out in place, for compact readers to call. */
import type { Render } from '../render'
import { nameBit } from '../scope'
import { after, afterData, attribute, variable } from './values'

type Owner = Record<string, unknown> | null | undefined

export function readVariable(render: Render, name: string): unknown {
  const { scope } = render
  if (render.prototypeIsPolluted || (scope.mask !== 0 && (scope.mask & nameBit(name)) !== 0)) return variable(render, name)
  const read = (scope.data as Owner)?.[name]
  return read === undefined || typeof read === 'function' ? afterData(render, name, read) : read
}

export function readAttribute(render: Render, owner: Owner, name: string): unknown {
  if (render.prototypeIsPolluted) return attribute(render, owner, name)
  const read = owner?.[name]
  return read === undefined || typeof read === 'function' ? after(render, owner, name, read) : read
}
