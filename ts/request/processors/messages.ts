import type { ContextProcessor } from '../run-processors'
import { andThen } from '../../values/pending'
import { supplied } from '../request'
import { entriesOf, isPlainObject, str } from '../../values'

const LEVELS: Readonly<Record<string, number>> = Object.freeze({
  DEBUG: 10,
  INFO: 20,
  SUCCESS: 25,
  WARNING: 30,
  ERROR: 40,
})

class Message {
  readonly level: number
  readonly level_tag: string
  readonly extra_tags = ''

  constructor(
    readonly tags: string,
    readonly message: unknown,
  ) {
    this.level = LEVELS[tags.toUpperCase()] ?? LEVELS.INFO
    this.level_tag = tags
  }

  toString(): string {
    return str(this.message)
  }
}

/** Flash middleware gives its messages by type: `{ error: ['…'] }`. A list is taken as it is, but for plain text. */
function listOf(flashed: unknown): unknown[] {
  if (isPlainObject(flashed)) {
    return entriesOf(flashed).flatMap(([type, texts]) => [texts].flat().map((text) => new Message(String(type), text)))
  }
  return [flashed ?? []].flat().map((item) => (typeof item === 'string' ? new Message('info', item) : item))
}

/** `messages` and `DEFAULT_MESSAGE_LEVELS`. A page that does not read the messages leaves them for the next. */
export const messages: ContextProcessor = (request) => {
  let taken: unknown
  return {
    get messages() {
      return (taken ??= andThen(supplied(request, 'messages'), listOf))
    },
    DEFAULT_MESSAGE_LEVELS: LEVELS,
  }
}
