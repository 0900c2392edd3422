import test from 'ava'
import { interpolate } from '../../dist/i18n/interpolate.js'

const values = new Map([
  ['a', 'é😀z'],
  ['f(x)', '%(a)s'],
])

test('gives what Python gives', (t) => {
  const cases = {
    '': '',
    '100%% %(a)s%(f(x))s': '100% é😀z%(a)s',
    '%(a)5s|%(a)-5.2s|%(a)05ls': '  é😀z|é😀   |  é😀z',
    '%(f(x))r': "'%(a)s'",
  }
  for (const [message, expected] of Object.entries(cases)) t.is(interpolate(message, values), expected)
  t.is(interpolate('%s', new Map([['a', "it's"]])), `{'a': "it's"}`)
})

test('gives undefined where Python raises', (t) => {
  for (const message of ['%(b)s', '%(a', '%(a)', '%(a)z', '%(a)d', '%(a)%', '%(a)s 100%', '%(a)s %s', '%(a)*s']) {
    t.is(interpolate(message, values), undefined, message)
  }
})

test('a huge width is past the limits', (t) => {
  t.throws(() => interpolate('%(a)2000000000s', values), { name: 'TemplateLimitError' })
})
