import type { Subject } from '../subject.js';

const ATTEMPTS = 30;
const REASON =
  '# The outcome may depend on the order in which the flush visits objects, which hash by address.';

/** One relation marks an orphan for deletion, and another that gains it takes the mark back. The later one wins. */
function dependsOnAddresses(subject: Subject): boolean {
  const adopting = subject.associations.filter(({ opposite }) => opposite.holdsKey);
  return subject.associations.some(
    ({ relation, orphanRemoval, target }) =>
      orphanRemoval &&
      adopting.some((end) => end.relation !== relation && subject.root(end.target) === subject.root(target)),
  );
}

/** The lines of the test function before its body. Only on SQLite does each attempt get an empty database. */
export function testHeader(subject: Subject): string {
  const plain = `def ${subject.testName}(engine)`;
  if (!dependsOnAddresses(subject)) return plain;
  if (subject.plan.database !== 'sqlite') return `${REASON}\n# Run it several times.\n${plain}`;
  return `${REASON}\n@pytest.mark.parametrize("attempt", range(${ATTEMPTS}))\ndef ${subject.testName}(engine, attempt)`;
}
