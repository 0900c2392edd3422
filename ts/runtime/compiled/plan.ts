/** What the compiler is told beside a template: what its tags have loaded so far, and the answers to its questions. */
import type { Language } from '../../i18n/languages'
import type { Answer, Parent, Sighting } from '../../native'
import { answersFor } from './answers'
import type { Compiled } from './compiled'
import type { Chain } from './inheritance'

const MOST_TEMPLATES = 1024
const MOST_PARENTS = 1024

export interface Plan {
  /** The template itself, then those that it may inline. */
  readonly templates: readonly Compiled[]
  readonly sightings: Sighting[]
  readonly parents: Parent[]
  /** One for each of `parents`. */
  readonly chains: readonly Chain[]
  readonly answers: Answer[]
  /** Only the main reader is wanted, and not as a parent. */
  readonly isEntry: boolean
}

export function barePlan(template: Compiled): Plan {
  return { templates: [template], sightings: [], parents: [], chains: [], answers: [], isEntry: false }
}

/** With no `language`, messages are left to be translated when they render. */
export function planFor(root: Compiled, isEntry: boolean, language: Language | undefined): Plan {
  const templates = [root]
  const indexes = new Map([[root, 0]])
  const plan = { templates, sightings: [] as Sighting[], parents: [] as Parent[], chains: [] as Chain[], isEntry }
  const indexOf = (target: Compiled): number | undefined => {
    const isNew = !indexes.has(target) && target.registry === root.registry
    if (isNew && templates.length < MOST_TEMPLATES) indexes.set(target, templates.push(target) - 1)
    return indexes.get(target)
  }
  const addParents = (lastChild: number, below: Chain, child: number | undefined): void => {
    for (const [name, chain] of below.seen) {
      const template = indexOf(chain.template)
      if (template === undefined || plan.chains.length === MOST_PARENTS) continue
      plan.parents.push({ lastChild, child, name, template })
      addParents(lastChild, chain, plan.chains.push(chain) - 1)
    }
  }
  for (let holder = 0; holder < templates.length; holder++) {
    if (templates[holder].inherits) addParents(holder, templates[holder].chain, undefined)
    for (const [site, { seen }] of templates[holder].sites) {
      for (const [name, { holder: target, partial }] of seen) {
        const template = indexOf(target)
        if (template !== undefined) plan.sightings.push({ holder, site, name, template, partial })
      }
    }
  }
  return { ...plan, answers: answersFor(templates, language) }
}

const sameItems = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index])

export function samePlan(a: Plan, b: Plan): boolean {
  const textOf = ({ sightings, parents, answers }: Plan): string => JSON.stringify([sightings, parents, answers])
  return sameItems(a.templates, b.templates) && textOf(a) === textOf(b)
}

/** Grows whenever a tag in one of a plan's templates loads something new. */
export function sightingsIn({ templates }: Plan): number {
  return templates.reduce((sum, template) => sum + template.sightings, 0)
}
