/** The addon's functions for the Django language. `crates/nuages-node` documents each. */
import { addon } from './binding'
import type { Place } from '../errors/place'

export const enum Mode {
  Sync,
  Async,
  Stream,
}

export interface Refusal {
  message: string
  start: number
  end: number
  unknown?: string
  candidates: string[]
  limit?: string
}

export interface Clause {
  contents: string
  words: string[]
  start: number
  end: number
  part?: number
}

export interface ParsedTemplate {
  id: number
  nodes: number
  blocks: string[]
  partials: string[]
  customUses: { tag: number; clauses: Clause[] }[]
}

export interface Sighting {
  holder: number
  site: number
  name: string
  template: number
  partial: number | undefined
}

export interface LanguageOptions {
  stringIfInvalid: string
  strict: boolean
  debug: boolean
  multilineTags: boolean
  underscoreNames: readonly string[]
  guardedNames: readonly string[]
  guardsIncludes: boolean
  hasDeadline: boolean
  maxNesting: number
  maxCodeSize: number
}

export type Arity = 'none' | 'optional' | 'required'

export interface FilterDeclaration {
  arity: Arity
  isSafe: boolean
  takesRender: boolean
}

export interface TagDeclaration {
  kind: 'simple' | 'inclusion' | 'custom'
  takesContext: boolean
  required: number
  parameters?: readonly string[]
  middles: readonly string[]
  end?: string
}

type Named<T> = T & { name: string; index: number }

export interface LibraryDeclaration {
  name: string | undefined
  completes: boolean
  filters: Named<FilterDeclaration>[]
  tags: Named<TagDeclaration>[]
}

export interface Failure {
  message: string
  limit?: 'outputSize' | 'valueSize' | 'steps'
  places: Place[]
}

export interface TapeFunctions {
  flush(writer: number, text: string): void
  finish(writer: number, text: string): string | Buffer | undefined
  callFilter(writer: number, text: string): string | number
}

interface Native {
  createEnvironment(owner: object, options: LanguageOptions, libraries: LibraryDeclaration[]): number
  parse(owner: object, environment: number, source: string, origin: string, name?: string): ParsedTemplate | Refusal
  addExpression(template: number, use: number, clause: number, text: string): number | Refusal
  compile(
    owner: object,
    templates: number[],
    sightings: Sighting[],
    mode: Mode,
    inlines: boolean,
  ): { id: number; code: string; helpers: string } | Refusal
  resolveRelative(holder: string | undefined, name: string): string | Refusal
  places(program: number, place: number): Place[]
  zoneId(name: string): number | null
  filterIndex(name: string): number | null
  createWriter(owner: object, buffer: ArrayBuffer): number
  addTapeFunctions(target: object): void
  addCopy(state: { running: number }): void
  takeFailure(writer: number): Failure
  discard(writer: number): void
  freeWriter(writer: number): void
  sweep(hasCollected: boolean): void
}

export const native = addon as Native
