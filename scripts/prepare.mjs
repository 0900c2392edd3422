// npm runs `prepare` when another project installs this one from git, which must build it,
// and also after `npm ci` in a clone, which need not.
import { relative } from 'node:path'
import { npm, root } from './run.mjs'

const installingProject = process.env.npm_config_local_prefix ?? root

if (relative(root, installingProject) !== '') npm(['run', 'build'])
