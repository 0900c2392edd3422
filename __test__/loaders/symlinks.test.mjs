import { symlinkSync } from 'node:fs'
import { Engine, FileSystemLoader, Jinja2, ssi } from 'nuages'
import { folderWith, linkTest } from './_files.mjs'

linkTest('whatever advises followSymlinks takes it', (t) => {
  const at = folderWith(t, { 'shared/a.html': 'linked', 'app/templates/b.html': '', 'app/jinja2/b.html': '' })
  for (const folder of ['templates', 'jinja2']) symlinkSync(at('shared'), at('app', folder, 'shared'), 'junction')
  const dirs = [at('app/templates')]
  const renders = [
    ...[Engine, Jinja2].flatMap((Backend) =>
      [{ dirs }, { appDirs: true, apps: [at('app')] }, { loaders: [new FileSystemLoader(dirs)] }].map(
        (places) => (options) => new Backend({ ...places, ...options }).renderToString('shared/a.html'),
      ),
    ),
    (options) => new Engine({ builtins: [ssi({ allowedIncludeRoots: dirs, ...options })] }).fromString('{% ssi "shared/a.html" %}').render(),
  ]
  for (const render of renders) {
    t.throws(() => render({}), { message: /see followSymlinks/ })
    t.is(render({ followSymlinks: true }), 'linked')
  }
  const wary = new Engine({ followSymlinks: true, loaders: [new FileSystemLoader(dirs, { followSymlinks: false })] })
  t.throws(() => wary.getTemplate('shared/a.html'), { name: 'TemplateDoesNotExist' })
  t.throws(() => new Engine({ followSymlinks: 'false' }), { message: /must be a boolean/ })
})
