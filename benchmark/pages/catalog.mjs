// A catalog made of 200 components, three deep: 25 cards, each with a heading, an icon in it, a badge and two buttons with icons.
import { escape } from '../helpers.mjs'

const LOAD = '{% load components %}'

const icon = (name) => `<svg class="icon" aria-hidden="true"><use href="#${name}"/></svg>`
const button = (tone, href, name, label) => `<a class="button ${tone}" href="${href}">${icon(name)}${label}</a>`
const [STAR, CART, CHAT] = ['star', 'cart', 'chat'].map(icon)

/** The page's markup, given the way to write each value. */
const card = (value) => `<article class="card wide" role="note" id="${value('anchor')}"><h2>${icon('star')}${value('title')}</h2>
<p>${value('summary')}</p><span class="badge">${value('stock')}</span>
<footer>${button('main', value('url'), 'cart', 'Buy')}${button('plain', value('reviews'), 'chat', value('author'))}</footer></article>`

const inline = `<main>{% for product in products %}${card((name) => `{{ product.${name} }}`)}\n{% endfor %}</main>`

export const catalog = {
  id: 'components',
  title: '200 components, three deep',
  page: 'catalog',
  make: ({ below, words, times }) => ({
    products: times(25, (at) => ({
      anchor: `p${100 + at}`,
      title: words(3, 30),
      summary: words(10, 30),
      stock: below(50),
      author: words(2, 30),
      url: `/buy/${below(1000)}/`,
      reviews: `/reviews/${below(1000)}/`,
    })),
  }),
  django: {
    catalog: `${LOAD}<main>{% for product in products %}{% component "card" title=product.title class="wide" id=product.anchor %}
<p>{{ product.summary }}</p>{% component "badge" count=product.stock / %}
{% slot footer %}{% component "button" tone="main" icon="cart" href=product.url %}Buy{% endcomponent %}{% component "button" icon="chat" href=product.reviews %}{{ product.author }}{% endcomponent %}{% endslot %}{% endcomponent %}
{% endfor %}</main>`,
    card: `${LOAD}{% props title %}<article {% attrs class="card" role="note" %}>{% component "heading" %}{{ title }}{% endcomponent %}{{ slot }}{% if slots.footer %}<footer>{{ slots.footer }}</footer>{% endif %}</article>`,
    heading: `${LOAD}<h2>{% component "icon" name="star" / %}{{ slot }}</h2>`,
    badge: `${LOAD}{% props count %}<span {% attrs class="badge" %}>{{ count }}</span>`,
    button: `${LOAD}{% props icon tone="plain" %}<a class="button {{ tone }}" {% attrs %}>{% component "icon" name=icon / %}{{ slot }}</a>`,
    icon: `${LOAD}{% props name %}<svg {% attrs class="icon" aria-hidden="true" %}><use href="#{{ name }}"/></svg>`,
  },
  embedded: {
    catalog: `<main><% for (var i = 0, products = it.products; i < products.length; i++) { var product = products[i] %>${card((name) => `<%= product.${name} %>`)}\n<% } %></main>`,
  },
  pug: {
    catalog: `mixin icon(name)
  | <svg class="icon" aria-hidden="true"><use href="##{name}"/></svg>
mixin heading
  h2
    +icon('star')
    block
mixin badge(count)
  span.badge= count
mixin button(icon, href, tone)
  a(class='button ' + (tone || 'plain') href=href)
    +icon(icon)
    block
mixin card(title, size, id)
  article(class='card ' + size role="note" id=id)
    +heading
      = title
    block
main
  each product in self.products
    +card(product.title, 'wide', product.anchor)
      p= product.summary
      +badge(product.stock)
      footer
        +button('cart', product.url, 'main') Buy
        +button('chat', product.reviews)= product.author`,
  },
  byHand({ products }) {
    let out = '<main>'
    for (const product of products) {
      out += `<article class="card wide" role="note" id="${escape(product.anchor)}"><h2>${STAR}${escape(product.title)}</h2>
<p>${escape(product.summary)}</p><span class="badge">${product.stock}</span>
<footer><a class="button main" href="${escape(product.url)}">${CART}Buy</a><a class="button plain" href="${escape(product.reviews)}">${CHAT}${escape(product.author)}</a></footer></article>\n`
    }
    return `${out}</main>`
  },
}

/** The same page with no components. */
export const inlineCatalog = { ...catalog, django: { catalog: inline } }
