/** The rules for attributes that widgets and components share. */

/** A name that cannot end its attribute or its tag. */
export const ATTRIBUTE_NAME = /^[^\s"'<>/=&\p{Cc}]+$/u

const BOOLEAN_ATTRIBUTES = new Set(['autofocus', 'checked', 'disabled', 'formnovalidate', 'hidden', 'inert', 'multiple', 'readonly', 'required'])

/** SQLite and MySQL give 0 for false, and a browser takes `disabled="0"` for true. */
export function isLeftOut(name: string, value: unknown): boolean {
  return value === undefined || value === null || value === false || ((value === 0 || value === 0n) && BOOLEAN_ATTRIBUTES.has(name))
}
