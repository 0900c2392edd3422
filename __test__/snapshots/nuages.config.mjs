import { html, Library } from 'nuages'

const library = new Library()
  .filter('money', (cents) => (cents / 100).toFixed(2))
  .simpleTag('button', (label, { href }) => html`<a href="${href}">${label}</a>`)
  .simpleBlockTag('panel', (content, title) => html`<section><h2>${title}</h2>${content}</section>`)
  .simpleTag('stars', (count) => '*'.repeat(count))
  .inclusionTag('badge', 'parts/badge.html', (text) => ({ text }))

export default {
  dirs: [new URL('templates', import.meta.url)],
  builtins: [library],
  urls: { home: '/', tea: '/teas/<int:id>/' },
}
