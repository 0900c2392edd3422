import type { Linked } from '../values/signature'

/** What a filter or a test knows of the place where it is used. */
export interface Use {
  readonly escapes: boolean
  readonly environment: {
    readonly newlineSequence: string
    filter(name: string, escapes: boolean, keywords: readonly string[], count?: number): Linked
    test(name: string, escapes: boolean, keywords: readonly string[], count?: number): Linked
    hasFilter(name: unknown): boolean
    hasTest(name: unknown): boolean
  }
}
