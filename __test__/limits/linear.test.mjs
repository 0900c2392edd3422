/** Each input is so long that quadratic work on it would never end. */
import test from 'ava'
import { inChild } from './_child.mjs'

test.serial('the lexer takes any number of unclosed tags', async (t) => {
  const { result } = await inChild(({ Engine }) =>
    [false, true].flatMap((multilineTags) =>
      ['{%', '{{', '{#', '{', '{% "', '{%\n'].map((opener) => {
        const source = opener.repeat(1_000_000)
        return new Engine({ multilineTags }).fromString(source).render() === source
      }),
    ),
  )
  t.deepEqual(result, Array(12).fill(true))
})

function countResults({ Engine }, filter, pieces) {
  const template = new Engine().fromString(`{{ text|${filter} }}`)
  const outcome = (text) => {
    try {
      return typeof template.render({ text })
    } catch (error) {
      return error.name === 'TemplateError' ? 'string' : error.message
    }
  }
  return pieces.map((piece) => outcome(`a${piece.repeat(1_000_000 / piece.length)}@b.c`))
}

const AWKWARD = {
  urlize: ['(', ')', '.', ';', '&a;', 'a.', '@', ':', '[(', 'www.', '&#'],
  striptags: ['<', '<a', '<a ', '<!--', '</', '<?', '<![', '&', '<a b="', '<<a>'],
  'wordwrap:5': ['a', ' ', '-', 'a-', '\n', '\t'],
  'truncatechars_html:900000': ['<', '<a>', '</a>', '<a></b>', '&', '<a ', '\u0301'],
  'truncatewords_html:900000': ['<', '<a>', '</a>', '<a> b</c>', '&', '<!--', ' '],
  slugify: ['-', ' ', '\u0301\u0316'],
  title: ["a'", 'Σ', '1a'],
  linebreaks: ['\n', '\r'],
  'add:1': ['1', ' ', '_'],
}

for (const [filter, pieces] of Object.entries(AWKWARD)) {
  test.serial(`${filter} ends on a megabyte of awkward text`, async (t) => {
    const { result } = await inChild(countResults, [filter, pieces])
    t.deepEqual(
      result,
      pieces.map(() => 'string'),
    )
  })
}

test.serial('a search for a long part that almost matches everywhere ends', async (t) => {
  const { result } = await inChild(({ Engine }) => {
    const data = { text: 'a'.repeat(8_000_000), part: `${'a'.repeat(1_000_000)}b${'a'.repeat(1_000_000)}` }
    return new Engine().fromString('{% if part not in text %}absent{% endif %}').render(data)
  })
  t.is(result, 'absent')
})
