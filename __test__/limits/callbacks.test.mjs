import test from 'ava'
import { Engine, Library } from 'nuages'
import { everyWay, range } from './_render.mjs'

function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  return proxy
}

const THROWN = [
  undefined,
  null,
  0,
  'text',
  Symbol('thrown'),
  1n,
  Object.create(null),
  Object.freeze(new Error('frozen')),
  revoked(),
]
const USES = [
  '{{ method }}',
  '{{ object.getter }}',
  '{{ object }}',
  '{{ 1|raise }}',
  '{% raise %}',
  '{% for a in object.rows %}{% endfor %}',
]

for (const use of USES) {
  test(`whatever ${use} throws reaches the caller as itself`, async (t) => {
    let thrown
    const raise = () => {
      throw thrown
    }
    const object = Object.defineProperty({ toString: raise, rows: { [Symbol.iterator]: raise } }, 'getter', {
      get: raise,
    })
    const builtins = [new Library().filter('raise', raise).simpleTag('raise', raise)]
    await everyWay(
      `a{% spaceless %}{% if fails %}${use}{% endif %}{% endspaceless %}b`,
      { builtins },
      async (render, label) => {
        for (const [index, value] of THROWN.entries()) {
          thrown = value
          const isItself = await render({ fails: true, method: raise, object }).catch((error) => error === value)
          t.true(isItself, `${label}, value ${index}`)
          t.is(await render(), 'ab')
        }
      },
    )
  })
}

test('a filter may render, even its own template', async (t) => {
  const page = '<{{ n }}{% if n %}{{ n|add:-1|again|safe }}{% endif %}{{ n }}>'
  const library = new Library().filter('again', (n) => inner.render({ n }))
  const inner = new Engine({ builtins: [library] }).fromString(page)
  await everyWay(page, { builtins: [library] }, async (render) => {
    t.is(await render({ n: 2 }), '<2<1<00>1>2>')
    t.is((await t.throwsAsync(render({ n: -1 }))).limit, 'depth')
  })
})

test('data may change in the middle of a loop', async (t) => {
  const page = '{% for a in rows %}{{ change }}{{ a }},{% endfor %}'
  const changed = (rows, change) => ({ rows, change: () => (change(rows), '') })
  await everyWay(page, {}, async (render) => {
    t.is(await render(changed([1, 2], (rows) => rows.push(3))), '1,2,')
    t.is(await render(changed([1, 2, 3], (rows) => (rows.length = 0))), '1,,,')
    t.is(await render(changed(new Set([1, 2]), (rows) => rows.add(rows.size + 1))), '1,2,')
    t.is(await render(changed({ a: 1, b: 2 }, (rows) => delete rows.b)), 'a,b,')
    const detach = ({ buffer }) => buffer.byteLength > 0 && structuredClone(buffer, { transfer: [buffer] })
    t.is(await render(changed(Uint8Array.of(1, 2), detach)), '1,2,')
  })
})

test('lone surrogates stay in a string, and become U+FFFD in bytes', async (t) => {
  await everyWay('{{ a }}|{{ a|upper }}|{{ a|length }}|{{ a|urlencode }}|\udc00', {}, async (render, label) => {
    const plain = /^render(Async)?,/.test(label) ? '\ud800' : '\ufffd'
    t.is(await render({ a: `x\ud800` }), `x${plain}|X\ufffd|2|x%EF%BF%BD|\ufffd`, label)
  })
  await everyWay('{{ a }}', {}, async (render) => {
    for (const length of range(40).map((extra) => 4080 + extra)) {
      const a = `${'x'.repeat(length)}\ud800🌧\udc00`
      t.is((await render({ a })).toWellFormed(), a.toWellFormed())
    }
  })
})
