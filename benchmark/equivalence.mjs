import assert from 'node:assert/strict'

/**
 * Engines differ in line breaks between tags, and in how they spell an escape. Whether `&`, `<`, `>` and `"` are
 * escaped still counts.
 */
function canonical(page) {
  const character = (_, hex, decimal) => String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal))
  const named = { '&#34;': '&quot;', '&#38;': '&amp;', '&#60;': '&lt;', '&#62;': '&gt;' }
  return String(page)
    .replaceAll('\n', '')
    .replace(/&#(?:34|38|60|62);/g, (entity) => named[entity])
    .replace(/&#(?:x([\da-f]+)|(\d+));/gi, character)
}

/** Tempura leaves `>` as it is, and writes `&lt` with no semicolon. */
const lessEscaped = (page) => page.replaceAll('&gt;', '>').replaceAll('&lt;', '&lt')

export function checkEquivalent(label, page, reference, { escapesLess = false } = {}) {
  const [got, want] = [page, reference].map((each) => (escapesLess ? lessEscaped(canonical(each)) : canonical(each)))
  let at = 0
  while (at < want.length && got[at] === want[at]) at++
  const around = (text) => text.slice(Math.max(0, at - 60), at + 60)
  assert.equal(around(got), around(want), `${label} differs:\n  ${around(got)}\n  ${around(want)}`)
}
