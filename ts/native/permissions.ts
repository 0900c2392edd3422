/** What to do when the runtime forbids loading the binary. Installing it again would not help then. */
export function permissionAdvice(cause: unknown): string | undefined {
  const { name, code } = Object(cause) as { name?: unknown; code?: unknown }
  // Deno 1 and Deno 2 name this error differently.
  if ('Deno' in globalThis && (name === 'NotCapable' || name === 'PermissionDenied')) {
    return 'Nuages is a native addon. Run Deno with --allow-ffi and --allow-read.'
  }
  if (code === 'ERR_ACCESS_DENIED') {
    return "Node's permission model must let it read that package. Add --allow-fs-read for your node_modules folder."
  }
  if (code !== 'ERR_DLOPEN_DISABLED') return undefined
  return 'permission' in process
    ? "Nuages is a native addon. Under Node's permission model, add --allow-addons, and leave out --no-addons."
    : 'Nuages is a native addon. Remove --no-addons from the command, or from NODE_OPTIONS.'
}
