/** An ORM or a database could not be installed, started or reached. The message says what to do. */
export class TargetError extends Error {
  override readonly name = 'TargetError';
}

/** This release of an ORM cannot work with this kind of database, though it may with another. */
export class UnfitDatabase extends TargetError {}
