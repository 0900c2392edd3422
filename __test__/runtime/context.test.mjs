import test from 'ava'
import { Context, Engine, Library, RequestContext } from 'nuages'
import { awaitedOutput, engineOf, output } from '../libraries/_render.mjs'

const request = () => new Request('http://localhost/shop')

test('push, pop and flatten', (t) => {
  const data = { a: 1, b: 2 }
  const context = new Context(data)
  context.set('c', 3)
  context.push({ a: 'inner' })
  context.set('d', 4)
  t.deepEqual(context.flatten(), { a: 'inner', b: 2, c: 3, d: 4 })
  t.deepEqual(context.pop(), { a: 'inner', d: 4 })
  t.deepEqual([context.get('a'), context.has('d'), context.get('d', 'none')], [1, false, 'none'])
  t.throws(() => context.pop(), { message: /more often than push/ })
  t.deepEqual(data, { a: 1, b: 2 })
})

test('a layer may be a Map or another context', (t) => {
  const context = new Context(new Map([['a', 1]]))
  context.push(new Map([['b', 2]]))
  context.push(new Context({ c: 3 }))
  t.deepEqual(context.flatten(), { a: 1, b: 2, c: 3 })
})

test('what is not an object of names is refused', (t) => {
  for (const wrong of ['text', [1], null, Promise.resolve({})]) {
    t.throws(() => new Context(wrong), { instanceOf: TypeError, message: /object of names/ })
    t.throws(() => new Context().push(wrong), { instanceOf: TypeError, message: /object of names/ })
  }
  t.throws(() => new RequestContext(undefined), { message: /needs a request/ })
  t.throws(() => new RequestContext(request(), {}, [1]), { message: /array of functions/ })
})

test('a render reads a context, with its autoescape, and leaves it as it was', async (t) => {
  const context = new Context({ a: '<' }, { autoescape: false })
  context.push({ b: '>' })
  t.is(
    await output(
      new Engine().fromString('{{ a }}{{ b }}{{ c }}{% firstof 1 as c %}{% cycle 1 2 as b silent %}'),
      context,
    ),
    '<>',
  )
  t.deepEqual(context.flatten(), { a: '<', b: '>' })
})

test('processors run only with a request; a later one wins, and the data hides all', async (t) => {
  const contextProcessors = [(given) => ({ a: given.method, b: 1, c: 1 }), () => ({ b: 2 })]
  const page = new Engine({ contextProcessors }).fromString('{{ a }},{{ b }},{{ c }}')
  t.is(await output(page, {}), ',,')
  t.is(await output(page, { c: 3 }, { request: request() }), 'GET,2,3')
  t.is(await output(page, new RequestContext(request(), { c: 3 }, [() => ({ b: 4, c: 4 })])), 'GET,4,3')
  t.is(await awaitedOutput(page, new RequestContext(request(), {}, [async () => ({ c: 5 })])), 'GET,2,5')
})

test('the CSRF token is asked for only if the page prints it', (t) => {
  let calls = 0
  const options = { request: Object.assign(request(), { csrfToken: () => `t${++calls}` }) }
  const engine = new Engine()
  engine.fromString('{% if no %}{% csrf_token %}{% endif %}').render({}, options)
  t.is(calls, 0)
  t.is(
    engine.fromString('{% csrf_token %}{{ csrf_token }}').render({}, options),
    '<input type="hidden" name="csrfmiddlewaretoken" value="t1">t1',
  )
})

test("nothing that a template does changes the caller's data", async (t) => {
  const library = new Library()
    .simpleTag('put', (context) => context.set('a', 'put'), { takesContext: true })
    .inclusionTag('card', 'card', (data) => data)
  const make = () => ({ a: 1, list: [{ k: 2 }, { k: 1 }], dict: { x: 1 }, csrf_token: 't' })
  const source =
    '{% put %}{% cycle 1 2 as a %}{% firstof 1 as b %}{% regroup list by k as dict2 %}{% card dict %}{{ list.pop }}' +
    '{% for a in list|dictsort:"k" reversed %}{% endfor %}{% for a in list reversed %}{% endfor %}{% include "card" with z=1 %}'
  const data = make()
  const engine = engineOf(
    { card: '{% firstof 9 as x %}' },
    { builtins: [library], contextProcessors: [() => ({ p: 1 })] },
  )
  await output(engine.fromString(source), data, { request: request() })
  t.deepEqual(data, make())
})
