import { escape } from '../helpers.mjs'

export const articles = {
  id: 'articles',
  title: '100 long articles',
  page: 'articles',
  make: ({ words, times }) => ({ articles: times(100, () => ({ title: words(5, 30), body: words(260, 30) })) }),
  django: {
    articles: `{% for article in articles %}<article><h2>{{ article.title }}</h2><p>{{ article.body }}</p></article>
{% endfor %}`,
  },
  embedded: {
    articles: `<% for (var i = 0, articles = it.articles; i < articles.length; i++) { %><article><h2><%= articles[i].title %></h2><p><%= articles[i].body %></p></article>
<% } %>`,
  },
  pug: {
    articles: `each article in self.articles
  article
    h2= article.title
    p= article.body`,
  },
  handlebars: {
    articles: `{{#each articles}}<article><h2>{{title}}</h2><p>{{body}}</p></article>
{{/each}}`,
  },
  byHand(data) {
    let out = ''
    for (const { title, body } of data.articles) out += `<article><h2>${escape(title)}</h2><p>${escape(body)}</p></article>\n`
    return out
  },
}
