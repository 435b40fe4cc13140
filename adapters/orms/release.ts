/** What follows the `@` of `--orm`. */
export type Release =
  /** The version that the project in the current folder has installed, or else the pinned one. */
  | { kind: 'default' }
  /** An exact version, a range or a tag. */
  | { kind: 'published'; wanted: string }
  /** A maintainer's own build, by its absolute path. */
  | { kind: 'build'; path: string };
