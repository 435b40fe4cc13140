/**
 * The unit of work visits objects in the order of their memory addresses. The worker fixes one such order, which a
 * plain program cannot do, so a test whose outcome may depend on it is repeated.
 */
import { childAndParent, type Subject } from '../subject.js';

const ATTEMPTS = 30;
const REASON =
  '# The outcome may depend on the order in which the flush visits objects, which hash by address.';

/** One relation marks an orphan for deletion, and another that gains it takes the mark back. The later one wins. */
function dependsOnAddresses(subject: Subject): boolean {
  const adopting = subject.sides.filter(
    ({ relation, end }) => relation.storage.kind === 'column' && end === childAndParent(relation)[1],
  );
  return subject.sides.some(
    ({ relation, end, other }) =>
      end.orphanRemoval &&
      adopting.some(
        (side) =>
          side.relation !== relation && subject.rootOf(side.other.entity) === subject.rootOf(other.entity),
      ),
  );
}

/** The lines of the test function before its body. Only on SQLite does each attempt get an empty database. */
export function testHeader(subject: Subject): string {
  const plain = `def ${subject.testName}(engine)`;
  if (!dependsOnAddresses(subject)) return plain;
  if (subject.plan.database !== 'sqlite') return `${REASON}\n# Run it several times.\n${plain}`;
  return `${REASON}\n@pytest.mark.parametrize("attempt", range(${ATTEMPTS}))\ndef ${subject.testName}(engine, attempt)`;
}
