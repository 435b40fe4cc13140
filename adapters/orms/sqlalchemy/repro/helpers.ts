/** The functions that a test may call beside SQLAlchemy's. It gets those that its code names. */

import { MUST_FAIL } from '../../../repro/plan.js';
import type { Dialect } from '../../../worker/protocol.js';
import { namesIn, text } from '../python/syntax.js';

const labelled = `def labelled(objects, label):
    return {each.label: each for each in objects}[label]`;

const held = `def held(instance, attribute):
    """The text, or the labels of the objects, in an attribute. It does not load the attribute."""
    value = vars(instance).get(attribute)
    if value is None:
        return []
    if isinstance(value, str):
        return [value]
    objects = value if isinstance(value, (list, set)) else [value]
    return [each.label or "?" for each in objects]`;

const put = `def put(members, index, value):
    if index < len(members):
        members[index] = value
    else:
        members.append(value)`;

const stored = `def stored(session, attribute, label):
    """A column of the row that has this label. It causes no flush."""
    return session.connection().scalar(select(attribute).filter_by(label=label))`;

const committed = `def committed(engine, sql):
    """The sorted rows of a query, as another connection sees them."""
    with engine.connect() as connection:
        rows = [tuple(row) for row in connection.exec_driver_sql(sql)]
    rows = [tuple(cell if cell is None else str(cell) for cell in row) for row in rows]
    return sorted(rows, key=lambda row: [(cell is not None, cell) for cell in row])`;

const watchWrites = `def watch_writes(engine, *tables):
    """A list that receives each later INSERT, UPDATE and DELETE on these tables."""
    statements = []

    @event.listens_for(engine, "before_cursor_execute", named=True)
    def note(statement, **_):
        write = re.match(r"(?:INSERT INTO|UPDATE|DELETE FROM) \\W?(\\w+)", statement)
        if write and write[1] in tables:
            statements.append(statement)

    return statements`;

function failing(database: Dialect, isRequired: boolean): string {
  const isViolation =
    database === 'mariadb' || database === 'mysql'
      ? `# PyMySQL reports an omitted NOT NULL column as the OperationalError 1364.
        return isinstance(error, IntegrityError) or error.orig.args[0] == 1364`
      : 'return isinstance(error, IntegrityError)';
  return `def is_refusal(error):
    """A violated constraint, or an error that SQLAlchemy raises on purpose."""
    if isinstance(error, DBAPIError):
        ${isViolation}
    if isinstance(error, StatementError):
        error = error.orig or error
    return isinstance(error, SQLAlchemyError) or re.match(
        "Dependency rule .*tried to blank-out|Bidirectional attribute conflict"
        "|Object .* not associated with|Incompatible collection type",
        str(error),
    )


@contextmanager
def ${isRequired ? 'must' : 'may'}_fail():
    try:
        yield
    except Exception as error:
        if not is_refusal(error):
            raise${isRequired ? `\n    else:\n        raise AssertionError(${text(MUST_FAIL)})` : ''}`;
}

const HELPERS: Record<string, (database: Dialect) => string> = {
  labelled: () => labelled,
  held: () => held,
  put: () => put,
  stored: () => stored,
  committed: () => committed,
  watch_writes: () => watchWrites,
  must_fail: (database) => failing(database, true),
  may_fail: (database) => failing(database, false),
};

export const HELPER_NAMES = [...Object.keys(HELPERS), 'is_refusal'];

export function helpersFor(code: string, database: Dialect): string[] {
  const used = namesIn(code);
  return Object.entries(HELPERS).flatMap(([name, source]) => (used.has(name) ? source(database) : []));
}
