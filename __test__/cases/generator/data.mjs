/** Random values, in the notation of the case files. */

const PIECES = [
  ...'a b tea Green LEAF x1 0 7 42 -3 1.5 1e3 1_0 ٣ ² é e\u0301 ß İ ǆ ﬁ Σ ΑΣ 日本 😀 ÿ _ - . , : ; ! ? / \\ % %s %% #'.split(
    ' ',
  ),
  ...`< > & " ' &amp; &lt; &#39; &nbsp; &x <b> </b> <p> </p> <br> <br/> <!--c--> ( ) [ ] { } {{ %} $& \` + = @`.split(
    ' ',
  ),
  ..."it's www.example.com http://example.org/a?b=1&c=é me@example.com example.net 1st".split(' '),
  '<a href="/x">',
  '</a>',
  ' ',
  ' ',
  ' ',
  ' ',
  ' ',
  ' ',
  '  ',
  '\n',
  '\n\n',
  '\r\n',
  '\t',
  '\u00a0',
  '\u2028',
  '\x1c',
  '\0',
]
const NUMERALS = [
  '0',
  '1',
  '2',
  '-1',
  '12',
  ' 5 ',
  '+4',
  '007',
  '1.0',
  '2.50',
  '-0.4',
  '1e2',
  '1234567',
  '1,000',
  'nan',
  'inf',
]
const INTS = [
  0,
  1,
  1,
  2,
  3,
  -1,
  5,
  10,
  11,
  12,
  21,
  100,
  113,
  999,
  1000,
  1024,
  -1234,
  1e6,
  1234567,
  2 ** 31,
  2 ** 53 - 1,
]
const FLOATS = [0.5, 1.5, 2.5, -0.5, 0.1, 1.005, 2.675, -0.004, 1e-5, 1.5e-7, 999.999, 1234.5678, -98765.4321]
const KEYS = 'a b name kind items key <k> é'

export const ZONES =
  'UTC Europe/Paris America/New_York Asia/Kolkata Asia/Kathmandu Australia/Lord_Howe America/St_Johns'

const padded = (number, width = 2) => String(number).padStart(width, '0')
const digits = (r, least, most) => r.between(1, 9) + r.several(least - 1, most - 1, () => r.between(0, 9)).join('')
const sign = (r) => r.maybe(0.2, () => '-')

export const text = (r, most = 7) => r.several(0, most, () => r.pick(PIECES)).join('')

function day(r) {
  if (r.chance(0.3))
    return r.word('2026-03-13 2026-03-14 2026-03-15 2024-02-29 2025-12-31 2021-01-03 2025-10-26 2025-11-02')
  const year = r.chance(0.1) ? r.between(1000, 9000) : r.between(1960, 2040)
  return `${year}-${padded(r.between(1, 12))}-${padded(r.between(1, 28))}`
}

function clock(r, hour = r.between(0, 23)) {
  if (r.chance(0.2)) return r.word('00:00:00 12:00:00 15:09:26 15:09:00 15:10:30 01:30:00')
  const fraction = r.maybe(0.3, () => r.word('.500 .007 .123456 .000001'))
  return `${padded(hour)}:${padded(r.pick([0, 30, r.between(0, 59)]))}:${padded(r.between(0, 59))}${fraction}`
}

const instant = (r) => `${day(r)}T${clock(r)}Z`
/** Never at an hour that one of the zones skips. */
const wallTime = (r) => `${day(r)}T${clock(r, r.between(4, 22))}`

function float(r) {
  if (r.chance(0.1)) return { '@float': r.word('NaN Infinity -Infinity 1e16 1e21 -1.5e100') }
  return r.chance(0.6) ? r.pick(FLOATS) : Number(`${sign(r)}${digits(r, 1, 7)}.${r.between(0, 999)}${r.between(1, 9)}`)
}

function decimal(r) {
  const special = () => r.word('0 0.00 1 1.0 -0.005 2.5 1e+21 1e-7 1000')
  return { '@decimal': r.chance(0.4) ? special() : `${sign(r)}${digits(r, 1, 12)}.${digits(r, 1, 5)}` }
}

const entries = (r, depth) => r.several(0, 3, () => [r.word(KEYS), anything(r, depth + 1)])
const row = (r) => ({ name: MAKERS.text(r), kind: r.word('a b <c>'), key: r.between(0, 2), a: anything(r, 2) })

/** By the type that the generator of expressions asks for. */
export const MAKERS = {
  text: (r) => (r.chance(0.25) ? { '@safe': text(r) } : text(r, r.pick([2, 7, 20]))),
  small: (r) => r.between(-2, 12),
  number: (r) =>
    r.either(
      () => r.pick(INTS),
      () => Number(sign(r) + digits(r, 1, 10)),
      () =>
        r.either(
          () => r.pick(NUMERALS),
          () => ({ '@bigint': sign(r) + digits(r, 1, 30) }),
        ),
      () => float(r),
      () => decimal(r),
    ),
  flag: (r) => r.pick([true, false, null]),
  date: (r) =>
    r.either(
      () => ({ '@instant': instant(r) }),
      () => ({ '@zoned': `${instant(r)} ${r.word(ZONES).replace('UTC', 'Etc/UTC')}` }),
      () => ({ '@naive': wallTime(r) }),
      () => (r.chance(0.6) ? { '@date': day(r) } : { '@time': clock(r) }),
    ),
  list: (r, depth = 0) => {
    const type = r.word('text text small any')
    return r.several(0, 4, () => MAKERS[type](r, depth + 1))
  },
  dict: (r, depth = 0) => {
    if (r.chance(0.15)) return { '@map': [[r.between(0, 2), anything(r, depth + 1)], ...entries(r, depth)] }
    return Object.fromEntries(entries(r, depth))
  },
  query: (r) => ({ '@query': r.word('a=1&a=2&b=%3C name=x+y&key= é=%26') }),
  object: (r) => ({ '@instance': { label: text(r), ...row(r), b: { '@function': anything(r, 2) } } }),
  rows: (r) => r.several(0, 4, () => row(r)),
  pairs: (r) => r.several(0, 3, () => [anything(r, 2), anything(r, 2)]),
  any: anything,
}

function anything(r, depth = 0) {
  return MAKERS[
    r.word(`text text small number number flag date${depth < 2 ? ' list list dict dict query object' : ''}`)
  ](r, depth)
}
