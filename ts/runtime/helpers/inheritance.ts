/** `extends`, `block` and `block.super`. */
import type { Compiled } from '../compiled/compiled'
import type { Chain, Definition } from '../compiled/inheritance'
import type { Reader } from '../compiled/runnable'
import type { Site } from '../compiled/site'
import { TemplateSyntaxError } from '../../errors'
import type { MaybePromise } from '../../values/pending'
import { SafeString } from '../../text/safe'
import { repr, truthy } from '../../values'
import { nested } from '../nested'
import type { Frame, Render } from '../render'

export function findParent(render: Render, site: Site, parent: unknown, writtenAs: string): MaybePromise<Chain> {
  if (!truthy(parent)) throw new TemplateSyntaxError(`{% extends ${writtenAs} %} gives ${repr(parent)}, not a name.`)
  return (render.frame.chain ?? site.holder.chain).extend(parent)
}

export function enterParent(render: Render, chain: Chain): Reader {
  render.descend()
  render.frame.chain = chain
  return chain.template.readers(render).main
}

/** The variable `block`. */
class Block {
  readonly #render: Render
  readonly #hasParent: boolean

  constructor(
    readonly name: string,
    render: Render,
    hasParent: boolean,
  ) {
    this.#render = render
    this.#hasParent = hasParent
  }

  /** The next definition of a block. As in Django, it is sought by name in the template that is rendering. */
  static parentOf(value: unknown, render: Render): Definition | undefined {
    if (!(value instanceof Block) || value.#render !== render || !value.#hasParent) return undefined
    return render.frame.chain?.blocks.get(value.name)?.[levelOf(render.frame, value.name)]
  }

  super(): MaybePromise<SafeString | string> {
    const render = this.#render
    if (!this.#hasParent) {
      throw new TemplateSyntaxError('{{ block.super }} needs a parent, but this template extends none.')
    }
    if (render.isOver || !hasSuper(render, this)) return ''
    return nested(
      render,
      () => enterSuper(render, this)(render),
      () => {
        leaveBlock(render)
        return new SafeString(render.endCapture())
      },
    )
  }

  toString(): string {
    return `<block ${this.name}>`
  }
}

export const block = (render: Render, name: string, hasParent: boolean): object => new Block(name, render, hasParent)

function levelOf(frame: Frame, name: string): number {
  let { activation } = frame
  while (activation !== undefined && activation.name !== name) activation = activation.outer
  return activation?.level ?? 0
}

function enter(render: Render, name: string, template: Compiled, index: number): Reader {
  const { frame, scope } = render
  render.descend()
  frame.activation = { name, level: levelOf(frame, name) + 1, outer: frame.activation }
  scope.push()
  scope.bind('block', block(render, name, frame.chain !== undefined))
  return template.readers(render).blocks[index]
}

/** Starts the first definition that is not in use, or else the block's own body. */
export function enterBlock(render: Render, template: Compiled, index: number): Reader {
  const name = template.blocks[index]
  const override = render.frame.chain?.blocks.get(name)?.[levelOf(render.frame, name)]
  return override === undefined ? enter(render, name, template, index) : enter(render, name, override.template, override.index)
}

export function hasSuper(render: Render, block: unknown): boolean {
  return Block.parentOf(block, render) !== undefined
}

export function enterSuper(render: Render, block: Block): Reader {
  const { template, index } = Block.parentOf(block, render) as Definition
  return enter(render, block.name, template, index)
}

export function leaveBlock(render: Render): void {
  const { frame } = render
  frame.activation = frame.activation?.outer
  render.scope.pop()
  render.depth--
}
