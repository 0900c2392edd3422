// Prints a cached fragment, as one more process of a site.
import KeyvRedis from '@keyv/redis'
import Keyv from 'keyv'
import { Engine } from 'nuages'

const [name, who] = process.argv.slice(2)
const cache = new Keyv(new KeyvRedis(process.env.REDIS_URL))
await cache.get('connect')
const template = new Engine({ cache }).fromString('{% load cache %}{% cache 60 shared name %}é {{ who }}{% endcache %}')
process.stdout.write(await template.renderAsync({ name, who }))
await cache.disconnect()
